"""Tables of the quantum Magnusian: enumeration, storage, shards and files."""

"""The identities of the paper, as checks that return both sides."""

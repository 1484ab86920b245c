"""The element ``MixedQuiver``, its parent and its conversions."""

"""Sums over cut-subquivers: the contraction coproduct and its antipode, and the C++ of both coproducts."""

"""Sums over cut-subquivers: the coproduct and the antipode, with their C++."""

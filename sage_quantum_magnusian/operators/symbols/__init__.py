"""The paper's symbols: their star product and time integrals, in a ring of Sage."""

r"""
The cost model: the seconds that one step of each kind takes on one core

A computation counts its steps, and multiplies by the figures here. The result decides between
methods, is held against the limits, and sizes a progress bar; it never changes a value. The figures
were measured on a 3 GHz core with AVX2, and ``make bench ONLY=estimates`` shows how far they are off.
"""

# Plain Python and Sage
INTEGER_STEP = 1e-7  # one operation on a small integer, in a loop
INTEGER_BYTE = 1e-10  # and what each of its bytes adds
RING_STEP = 1e-6  # one operation in any other ring
RING_MONOMIAL = 1e-7  # and what each monomial of a polynomial adds
MONOMIAL_SUM = 2e-8  # adding one monomial to a polynomial
MONOMIAL_FROM_EXPONENTS = 3e-6  # building a polynomial in the generators of its ring
MONOMIAL_BY_SUBSTITUTION = 2e-5  # the same in any other values
INTERPOLATION_STEP = 2e-5  # one point of a grid, for one variable

# One quiver
EDGE = 2e-6  # making an edge, or multiplying by its factor
MINOR = 1e-4  # deleting or contracting edges, or any other pass over a small quiver
SMALL_VALUE = 3e-4  # a coefficient of a small quiver, through its public method
CANONICAL_FORM = 1e-3  # of a small quiver, by Sage's labelling
SYMMETRY_STEP = 2e-8  # Sage's search in a large graph, for each pair of vertices and each leaf
CATALOGUE_EDGE = 5e-4  # listing all connected quivers, for each edge of each

# The engines
PLAN = 1e-4  # setting a method up
PLAN_EDGE = 1e-5  # and what each edge adds
NEGLIGIBLE = 5e-4  # below this, a search for a better plan would cost more than it can save
WORTH_THREADS = 1e-3  # below this, starting threads would cost more than it can save
PRIME = 2e-5  # putting the residue of one prime into the result
REDUCTION = 4e-7  # taking one weight modulo one prime
CHAIN_VERTEX = 5e-6
CHAIN_KERNEL_STEP = 4e-10
TRANSFER_KERNEL_STEP = 5e-10
ELIMINATION_KERNEL_STEP = 1e-9  # for four primes
IDEAL_KERNEL_STEP = 2e-9
MULTIAFFINE_KERNEL_STEP = 4e-9
TRANSFER_PYTHON_STEP = 3e-7  # besides its arithmetic
ELIMINATION_PYTHON_STEP = 2e-7  # the same
MULTIAFFINE_PYTHON_EDGE = 3e-5

# The paper's formulas
SUMMAND = 1e-5  # one term of a sum, before its edges
SUMMAND_MONOMIAL = 2e-7  # multiplying one monomial of its value
SUBSET = 2e-5  # listing one subset or ordered partition, with its sign
CONVOLUTION_TERM = 4e-5
RECURSION_NODE = 5e-6  # one call of a recursion that only adds
INTEGER_FACTOR = 1e-8  # one edge's factor in a product of numbers
DEFINITION = 1e-3  # a small value by its definition, or through the Hopf algebra

# The Hopf algebra
HOPF_TERM = 1e-5  # one term of a product, or one cut that the kernel lists for a recursion
HOPF_PYTHON_TERM = 5e-5  # the same without the kernel, or a quiver made into a term
CUT_BY_KERNEL = 5e-6
CUT_BY_PYTHON = 2e-5  # for each bundle of edges
ANTIPODE_KERNEL_STEP = 8e-8
MONOMIAL_PRODUCT = 2e-6  # one pair of terms of two sums, before they are an element
SPLITTING_IN_ARRAYS = 1.5e-7  # one splitting of one graph, for each product of two series
WICK_GRAPH = 1e-4  # one graph of Wick's theorem, or of a change of basis
WORTH_A_CHOICE = 1.0  # below this, a product of series is not held against Wick's route

# Tables
CORE = 1e-6  # a directed core, before its value
CORE_KERNEL_STEP = 1e-9
CORE_BY_ENGINES = 1e-3  # its value at one point, where that passes a machine word
SUPPORT = 1e-4  # listing a simple graph that a filter may drop
TERM_EDGE_IN_MEMORY = 1e-8
TERM_EDGE_TO_FILE = 4e-8
TERM_IN_PYTHON = 1e-4  # making a term without the kernel, or asking a user's predicate
TERM_IN_ARRAYS = 1e-6  # writing, indexing or checking a term, as a row of an array
TERM_FILTERED = 1e-7  # by a built-in filter
TERM_AS_TEXT = 2e-5  # a printed row

# Feynman diagrams
DIAGRAM = 2e-4  # making one
DIAGRAM_SHAPE = 2e-3  # listing a diagram without the names of its legs, with its symmetries
DIAGRAM_WORDS = 1e-3  # setting up the list of its words
WORLDLINE_TREE = 2e-4  # trying the choices of lines on one tree
WORLDLINE_DIAGRAM = 5e-4  # finding one, and routing its momenta
LEG_NAME = 1e-7  # dealing one name to a leg
LETTER_BY_KERNEL = 1e-7  # one line of one word
LETTER_BY_PYTHON = 2e-5

# Operators
EXPRESSION_STEP = 1e-5  # one product of two terms, when an expression is multiplied out
SYMBOL_MONOMIAL_PAIR = 5e-8  # the least for two monomials, in a product of symbols
SERIES_STEP = 1e-4  # the least for one product of two orders of a series
TELLING_WORK = 2e-3  # the counted products after which the growth of a series is read off
TELLING_RUN = 1.0  # or the time of the run after which it is
STATE = 1e-3  # finding the states that one state is mixed with
GRAPH_INTEGRAL = 1e-4  # setting one up, or integrating one of its words
TIME_ORDER = 1e-5  # one order of the times of a graph
TIME_ORDER_WORD = 2e-7  # and what each of its words adds

# Files and pictures
CHARACTER = 3e-7  # of a file of graphs
PARSED_CHARACTER = 3e-6  # of a nested expression
LAYOUT_PAIR = 1e-4  # keeping an edge clear of one vertex
PICTURE = 3e-3

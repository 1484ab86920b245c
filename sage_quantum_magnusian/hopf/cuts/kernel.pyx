# cython: language_level=3
r"""
The bridge to the compiled coproducts and antipodes, whose code is in ``cpp/``

Nothing here checks its input: ``terms.py`` and the modules of ``splitting/`` prepare it.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from math import factorial

include "../../runtime/cpp/call.pxi"

cdef extern from "splittings.hpp" namespace "magnusian" nogil:
    cppclass Sum:
        size_t size()
        const uint32_t *begin(size_t)
        const uint32_t *end(size_t)
        int64_t coefficient(size_t)

    cppclass Minors:
        Minors(Monitor *) except +
        size_t count()
        int order(uint32_t)
        uint64_t ranks(uint32_t)
        uint64_t group_size(uint32_t)
        string code(uint32_t) except +
        const Sum *coproduct(string &) except +
        const Sum *antipode(string &) except +

    cppclass Splittings(Minors):
        Splittings(Monitor *, string &) except +
        Sum monomials, crossings
        uint32_t add(string &) except +
        void add_acyclic(int, int, string &) except +
        const vector[int64_t] *split(size_t, size_t) except +


cdef class _Classes:
    """The minors of a quiver. ``make(ranks, code)`` gives the object for a class."""

    cdef Minors *minors
    cdef object call, make
    cdef list made

    def __init__(self, MonitoredCall call, make, bytes is_open=None):
        if is_open is None:
            self.minors = new Minors(call.monitor)
        else:
            self.minors = new Splittings(call.monitor, is_open)
        self.call = call  # which owns the monitor
        self.make = make
        self.made = []

    def __dealloc__(self):
        del self.minors

    cdef tuple monomial(self, const uint32_t *first, const uint32_t *last, int vertices):
        """Return these classes, sorted by ``id``, and the bullets that bring them to ``vertices``."""
        cdef list parts = []
        cdef Py_ssize_t i
        PyErr_CheckSignals()
        if not self.made:
            self.made = [None] * <Py_ssize_t>self.minors.count()
        while first != last:
            part = self.made[first[0]]
            if part is None:
                part = self.make(self.minors.ranks(first[0]), self.minors.code(first[0]))
                self.made[first[0]] = part
            i = len(parts)
            while i and <size_t><void *>parts[i - 1] > <size_t><void *>part:
                i -= 1
            parts.insert(i, part)
            vertices -= self.minors.order(first[0])
            first += 1
        return vertices, tuple(parts)


cdef class _Splittings(_Classes):
    """The splittings of some quivers, in the numbers of ``cpp/splittings.hpp``."""

    cdef Splittings *own(self) noexcept nogil:
        return <Splittings *>self.minors

    cdef const vector[int64_t] *rows(self, size_t first, size_t last) except NULL:
        with nogil:
            return self.own().split(first, last)

    def split(self, size_t first, size_t last) -> bytes:
        cdef const vector[int64_t] *rows = self.rows(first, last)
        return (<const char *>rows.data())[: rows.size() * sizeof(int64_t)]

    def monomials(self) -> list:
        cdef const Sum *found = &self.own().monomials
        return [
            self.monomial(found.begin(k) + 1, found.end(k), found.begin(k)[0])
            for k in range(found.size())
        ]

    def crossings(self) -> list:
        cdef const Sum *found = &self.own().crossings
        return [
            tuple([divmod(found.begin(k)[i], 256) for i in range(found.end(k) - found.begin(k))])
            for k in range(found.size())
        ]

    def symmetry_factors(self) -> dict:
        """For each class of ``monomials``. A group beyond 2^64 needs more edges than can be listed."""
        factors = {}
        for k in range(1, len(self.made)):
            factor = <object>self.minors.group_size(k)
            for count in self.made[k].code[4::4]:
                if count > 1:
                    factor *= factorial(count)
            factors[self.made[k]] = factor
        return factors


cdef class Call(MonitoredCall):
    """The methods that work on the code of a connected quiver, or on all acyclic quivers."""

    def coproduct(self, string code, make) -> dict:
        cdef _Classes classes = _Classes(self, make)
        cdef const Sum *terms
        cdef const uint32_t *first
        with nogil:
            terms = classes.minors.coproduct(code)
        result = {}
        for k in range(terms.size()):
            first = terms.begin(k)
            left = classes.monomial(first + 1, terms.end(k), code[0])
            right = classes.monomial(first, first + 1, classes.minors.order(first[0])) if first[0] else (1, ())
            result[left, right] = terms.coefficient(k)
        return result

    def antipode(self, string code, make) -> dict:
        cdef _Classes classes = _Classes(self, make)
        cdef const Sum *terms
        with nogil:
            terms = classes.minors.antipode(code)
        result = {}
        for k in range(terms.size()):
            if terms.coefficient(k):
                result[classes.monomial(terms.begin(k), terms.end(k), -1)] = terms.coefficient(k)
        return result

    def splittings(self, string code, bytes is_open, make) -> list:
        cdef _Splittings found = _Splittings(self, make, is_open)
        cdef size_t k, whole = found.own().add(code)
        cdef const vector[int64_t] *rows = found.rows(whole, whole + 1)
        cdef const int64_t *row = rows.data()
        cdef list monomials = found.monomials(), crossings = found.crossings()
        return [
            (monomials[row[k + 1]], monomials[row[k + 2]], crossings[row[k + 3]], row[k + 4])
            for k in range(0, rows.size(), 5)
        ]

    def acyclic_quivers(self, int vertices, int edges, string kinds, bytes is_open, make):
        cdef _Splittings found = _Splittings(self, make, is_open)
        with nogil:
            found.own().add_acyclic(vertices, edges, kinds)
        return found

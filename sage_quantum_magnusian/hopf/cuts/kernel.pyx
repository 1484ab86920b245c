# cython: language_level=3
r"""
The bridge to the compiled coproducts and antipodes, whose code is in ``cpp/``

Nothing here checks its input: ``terms.py`` prepares it.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libcpp.string cimport string

include "../../runtime/cpp/call.pxi"

cdef extern from "terms.hpp" namespace "magnusian" nogil:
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
        string code(uint32_t) except +
        const Sum *coproduct(string &) except +
        const Sum *antipode(string &) except +


cdef class _Classes:
    """The minors of a quiver. ``make(ranks, code)`` gives the object for a class."""

    cdef Minors *minors
    cdef object make
    cdef list made

    def __cinit__(self, MonitoredCall call, make):
        self.minors = new Minors(call.monitor)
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


cdef class Call(MonitoredCall):
    """The methods that work on the code of a connected quiver."""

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

# What the kernels share. A long call releases the interpreter lock, and polls for signals twenty
# times a second.

from cpython.exc cimport PyErr_CheckSignals

ctypedef int (*Poll)(void *, double) except -1 nogil

cdef extern from "monitor.hpp" namespace "magnusian" nogil:
    cppclass Monitor:
        Monitor(Poll, void *, int)


cdef int _poll(void *advance, double steps) except -1 with gil:
    PyErr_CheckSignals()
    if <object>advance is not None:
        (<object>advance)(steps)
    return 0


cdef class MonitoredCall:
    """
    One call into the kernel, on up to ``threads`` threads.

    ``advance`` is called now and then with the number of steps done since the last time.
    """

    cdef Monitor *monitor
    cdef object advance

    def __cinit__(self, int threads=1, advance=None):
        self.advance = advance
        self.monitor = new Monitor(_poll, <void *>advance, threads)

    def __dealloc__(self):
        del self.monitor

r"""
The polynomials and quasisymmetric functions of a quiver
"""

from __future__ import annotations

from sage.all import CombinatorialFreeModule
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.numbers.floats import rounded
from sage_quantum_magnusian.core.numbers.scalars import names_in, polynomial_ring, ring_with_q
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import GivenBeta, Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import master, quasisymmetric
from sage_quantum_magnusian.mixed_quiver.base import QuiverBase


def polynomial_in_q(data: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\Phi_G(q)`, or for undirected edges its sum over the orientations.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("2->1").order_polynomial(1)  # indirect doctest
        1/2*q^2 - 1/2*q
    """
    coefficients = evaluate.order_polynomial(data, beta)
    return ring_with_q(beta.result_ring, beta.values.values())(
        [beta.result(c) for c in coefficients]
    )


class Polynomials(QuiverBase):
    r"""The generating functions whose linear term is `\omega_c`."""

    def order_polynomial(self, beta: GivenBeta = None) -> Polynomial:
        r"""
        Return `\Phi_G(q; \beta)`, whose linear coefficient is :meth:`omega_c`.

        .. MATH::

            \Phi_G(q; \beta) = \sum_{f \colon V \to [q]} \ \prod_{\varepsilon \colon j \to i}
                \left( \frac{\beta_\varepsilon - 1}{2} + [f(i) < f(j)] \right)

        At `\beta = 1` it is the strict order polynomial. Sage's ``order_polynomial`` of a poset is
        the weak one.

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        OUTPUT: a polynomial in ``q`` over the ring of ``beta``, or in ``q_`` if ``beta`` has a ``q``

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1").order_polynomial()
            1/2*beta_0*q^2 - 1/2*q
            sage: MixedQuiver("3->2->1").order_polynomial(1).factor()
            (1/6) * (q - 2) * (q - 1) * q
        """
        return polynomial_in_q(self._data, self._parameters(beta, "order_polynomial"))

    def wqsym(self, beta: GivenBeta = None) -> CombinatorialFreeModule.Element:
        r"""
        Return `\mathcal{W}_G` in the monomial basis of Sage's word quasisymmetric functions.

        .. MATH::

            \mathcal{W}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) \, \mathbf{M}_{\mathcal{B}}

        The letters ``1, ..., n`` stand for the :meth:`vertices` in their order.

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: W = MixedQuiver("2->1").wqsym(3); M = W.parent()
            sage: W == 2*M[[1], [2]] + M[[2], [1]] + M[[1, 2],]
            True
        """
        return quasisymmetric.word_function(self._data, self._parameters(beta, "wqsym"))

    def qsym(self, beta: GivenBeta = None) -> CombinatorialFreeModule.Element:
        r"""
        Return `\mathcal{K}_G` in the monomial basis of Sage's quasisymmetric functions.

        .. MATH::

            \mathcal{K}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) \, M_{(|B_1|, \ldots, |B_\ell|)}

        It takes about `4^n` steps, and reaches some 16 vertices at rational `\beta`.

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        EXAMPLES:

        Heads come first, so the common head of two edges is the first part::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3->1").qsym(1)
            2*M[1, 1, 1] + M[1, 2]
        """
        return quasisymmetric.monomial_expansion(self._data, self._parameters(beta, "qsym"))

    def fundamental_expansion(self, beta: GivenBeta = None) -> CombinatorialFreeModule.Element:
        r"""
        Return :meth:`qsym` of an acyclic quiver in the fundamental basis, as a sum over permutations.

        .. MATH::

            \mathcal{K}_G = \sum_{\sigma \in S_n} \prod_\varepsilon
                \beta_{\varepsilon, s_\sigma(\varepsilon)} \ F_{n, \mathrm{Asc}(\sigma)}

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3->1").fundamental_expansion(1)
            F[1, 1, 1] + F[1, 2]
        """
        parameters = self._parameters(beta, "fundamental_expansion")
        return quasisymmetric.fundamental_expansion(self._data, parameters)

    def generating_function(self, beta: GivenBeta = None) -> Scalar:
        r"""
        Return the generating function of :meth:`omega_c` over all cut-subquivers.

        .. MATH::

            \sum_{A \subseteq E} \omega_c(G_A) \prod_{\varepsilon \in A} t_\varepsilon
            = \sum_{\mathcal{B}} c_{|\mathcal{B}|} \prod_\varepsilon
                (1 + t_\varepsilon \beta_{\varepsilon, s_{\mathcal{B}}(\varepsilon)})

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        OUTPUT: a polynomial over the ring of ``beta``, with the variable ``t_k`` for edge ``k``, or
        ``t__k`` if ``beta`` has such a variable

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 2->1").generating_function([1, 3])
            -t_0*t_1 - 1/2*t_0 - 1/2*t_1
        """
        parameters = self._parameters(beta, "generating_function")
        names = [f"t_{k}" for k in range(self._data.next_number)]
        taken = names_in(parameters.ring, parameters.values.values())
        while not taken.isdisjoint(names):
            names = [name.replace("t", "t_") for name in names]
        ring = polynomial_ring(parameters.ring, names)
        t = {k: ring.gen(k) for k in self.edge_numbers()}
        value = master.generating_function(self._data, parameters, t) if self._vertices else 0
        return rounded(value, polynomial_ring(parameters.result_ring, names), parameters.bits)

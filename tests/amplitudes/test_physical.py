"""Exported terms against quantum mechanics: fields in 0+1 dimensions, which are matrices."""

import subprocess

import pytest
from amplitudes.form_support import form, needs_form, variable
from sage.all import QQ, identity_matrix, matrix, prod

from sage_quantum_magnusian import FeynmanDiagram, magnus_terms, read_diagrams

# A Yukawa theory with phi = f a + F a*, psi = u c + v d* and Psi = U c* + V d. Any mode functions will
# do, and polynomials in the time keep all exact. The interaction :phi Psi psi: acts from 0 to 1.
MODES = {"f": "1+t", "F": "2-t", "u": "1-2*t", "U": "3+t", "v": "t", "V": "1+3*t"}


def logarithm_of_the_evolution(order):
    """The term of this order of log U, where dU/dt = H U, between |boson, particle, antiparticle>."""
    R = QQ["t"]
    f, F, u, U, v, V = map(R, MODES.values())
    levels = order // 2 + 2
    lowering, sign, one = matrix([[0, 1], [0, 0]]), matrix([[1, 0], [0, -1]]), identity_matrix(2)

    def operator(boson, particle, antiparticle):
        return boson.tensor_product(particle).tensor_product(antiparticle).change_ring(R)

    a = operator(matrix(levels, levels, lambda i, j: j * (i + 1 == j)), one, one)
    a_ = operator(matrix(levels, levels, lambda i, j: int(i == j + 1)), one, one)
    c = operator(identity_matrix(levels), lowering, one)
    d = operator(identity_matrix(levels), sign, lowering)
    H = (f * a + F * a_) * (U * u * c.T * c + U * v * c.T * d.T + V * u * d * c - V * v * d.T * d)
    dyson = [H**0]
    for _ in range(order):
        dyson.append((H * dyson[-1]).apply_map(lambda x: x.integral()))
    g = QQ["g"].gen()
    X = sum(g**k * dyson[k].apply_map(lambda x: x(1)) for k in range(1, order + 1))
    logarithm = sum(QQ((-1) ** (k + 1)) / k * X**k for k in range(1, order + 1))
    return logarithm.apply_map(lambda x: x[order])


def feynman_rules(order):
    """FORM code that sums over the orders of the vertices in time, and integrates over each."""
    times = ",".join(f"t{k}" for k in range(1, order + 2))
    modes = "".join(f"id {name}(t?) = {value};\n.sort\n" for name, value in MODES.items())
    return f"""
    Symbols j,x,y,r,s,n,t,field,{times};
    Vector p;
    CFunctions f,F,u,U,v,V,leg,order,rank,greater,less,step,prop,at;
    Set time: {times};
    repeat id vertex(x?,?a,line(j?neg_,p?,field?),?b) = vertex(x,?a,?b) * leg(j,field,x);
    id vertex(x?,?a) = order(x);
    chainin order;
    id order(?a) = perm_(order,?a);
    repeat id order(x?,?a) = rank(x,nargs_(x,?a)) * order(?a);
    id order = 1;
    repeat id prop?(j?,p?,field?,x?,y?) * rank(x?,r?) * rank(y?,s?)
        = at(prop,field,r,s) * rank(x,r) * rank(y,s);
    repeat id leg(j?,field?,x?) * rank(x?,r?) = at(j,field,r) * rank(x,r);
    id rank(?a) = 1;
    .sort
    id at(propR,field?,r?,s?) = theta_(s-r) * (greater(field,r,s) - less(field,r,s));
    id at(propA,field?,r?,s?) = theta_(r-s) * (less(field,r,s) - greater(field,r,s));
    id at(propC,field?,r?,s?) = (greater(field,r,s) + less(field,r,s))/2;
    .sort
    id greater([Psi],r?,s?) = less([psi],s,r);
    id less([Psi],r?,s?) = greater([psi],s,r);
    id greater([phi],r?,s?) = f(time[s]) * F(time[r]);
    id less([phi],r?,s?) = f(time[r]) * F(time[s]);
    id greater([psi],r?,s?) = u(time[s]) * U(time[r]);
    id less([psi],r?,s?) = -v(time[s]) * V(time[r]);
    id at(-1,[phi],r?) = f(time[r]);
    id at(-2,[phi],r?) = F(time[r]);
    id at(-1,[psi],r?) = u(time[r]);
    id at(-2,[Psi],r?) = U(time[r]);
    .sort
    {modes}    #do k = 1,{order}
        Multiply t`k';
        id t`k'^n?pos_ = t{{`k'+1}}^n/n;
    #enddo
    id t{order + 1} = 1;
    """


def by_feyngraph(folder, field, loops):
    feyngraph = pytest.importorskip("feyngraph")
    model = feyngraph.Model.empty()
    model.add_particle("phi", "phi", 0, 1, 25, "phi", "phi", "dashed", False)
    model.add_particle("psi", "Psi", 1, 1, 11, "psi", "Psi", "straight", True)
    model.add_vertex("yukawa", ["Psi", "psi", "phi"], [1, 0, -1], {"g": 1})
    return feyngraph.DiagramGenerator([field], [field], loops, model).generate()


def by_form(folder, field, loops):
    form_bin = pytest.importorskip("form_bin", reason="FORM 5 has no wheel for this platform")
    (folder / "make.frm").write_text(f"""#-
        Vectors q1,q2,k1,...,k9;
        Model Yukawa;
            Particle psi,Psi,-2;
            Particle phi,+1;
            Vertex Psi,psi,phi:g;
        EndModel;
        Local F = diagrams_(Yukawa,{{{field}}},{{{field}}},{{q1,q2}},{{k1,...,k9}},{loops},0);
        Print +s;
        .end
    """)
    log = subprocess.check_output([*form_bin.form_command, "make.frm"], cwd=folder)
    (folder / "make.log").write_bytes(log)
    return folder / "make.log"


@needs_form
@pytest.mark.filterwarnings("ignore:.*(self-loop|momentum 0)")
@pytest.mark.parametrize("generator", [by_feyngraph, by_form])
@pytest.mark.parametrize("loops", [1, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("field", "state"), [("phi", 4), ("psi", 2)])
def test_a_self_energy_through_form_is_the_logarithm_of_a_matrix(
    tmp_path, generator, field, state, loops
):
    diagrams = read_diagrams(generator(tmp_path, field, loops))
    normal_ordered = [D for D in diagrams if all(u != v for u, v, _ in D.lines())]
    magnus_terms(normal_ordered).export(tmp_path / "terms.frm")
    program = f"#include terms.frm\n#call MagnusTotal(Magnus)\n{feynman_rules(2 * loops)}\nPrint;"
    logarithm = logarithm_of_the_evolution(2 * loops)
    expected = logarithm[state, state] - logarithm[0, 0]
    assert form(tmp_path, program) == {"MagnusTotal": str(expected)} and expected
    # As functions of time, the lines with equal momenta need no special care.
    assert bool(variable(tmp_path / "terms.frm", "MagnusEqualMomenta")) == (loops == 2)


def one_loop_integral(diagram, masses, energy):
    """The Magnus sum with pi delta(q^2 - m^2) on its cut line, and 1/(q^2 - m^2) on the others."""
    ring = QQ["k1, p"]
    momenta = [ring(q) for q in diagram.momenta()]
    total = 0
    for term in diagram.magnus_terms():
        cut = term.prescriptions.index("C")
        for pole in (masses[cut], -masses[cut]):
            k = (pole - momenta[cut](0, energy)) / momenta[cut](1, 0)
            others = (x for j, x in enumerate(zip(momenta, masses)) if j != cut)
            denominator = prod(q(k, energy) ** 2 - m**2 for q, m in others)
            total += term.coefficient / (4 * masses[cut] * denominator)
    return total


@pytest.mark.parametrize("insertions", [1, 2, 3])
def test_equal_momenta_are_the_limit_of_different_masses(tmp_path, insertions):
    """The interaction A B C + x A^2/2 shifts the energy of a quantum of B, and x only changes a mass."""
    a, b, c = 2, 3, 7
    shifted = a * (1 + QQ[["x"]].gen() / a**2).sqrt()
    second_order = (1 / (b - shifted - c) - 1 / (b + shifted + c)) / (8 * shifted * b * c)

    last = insertions + 1
    lines = [(0, last, "C"), (1, 0, "A"), *((v, v + 1, "A") for v in range(1, last))]
    diagram = FeynmanDiagram(lines, legs={"p": 0, "-p": last})
    diagram.magnus_terms().export(tmp_path / "terms.frm")
    marked = list(map(int, variable(tmp_path / "terms.frm", "Magnus1Equal").split(",")))
    assert marked == list(range(1, last + 1))
    epsilon = QQ["epsilon"].gen()
    integral = one_loop_integral(diagram, [c, *(a + j * epsilon for j in marked)], b)
    # Each vertex has -i, each line but the cut one has i, and iN is -i times the energy and the time.
    assert integral(0) / (2 * b) == second_order[insertions] != 0
    with pytest.raises(ZeroDivisionError):
        one_loop_integral(diagram, [c, *(a for _ in marked)], b)

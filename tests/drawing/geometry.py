"""What is wrong with a picture, measured on its SVG, with no code of the package."""

import re
from collections import Counter
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import numpy
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

T = numpy.linspace(0, 1, 62)


def points(text):
    return numpy.array(
        [complex(*map(float, p)) for p in re.findall(r"(-?[\d.]+),(-?[\d.]+)", text)]
    )


def dense(corners):
    """Points at most 2 apart along a broken line."""
    along = numpy.append(0, abs(numpy.diff(corners)).cumsum())
    return numpy.interp(numpy.linspace(0, along[-1], int(along[-1] / 2) + 2), along, corners)


def distance(a, b):
    return abs(numpy.subtract.outer(a, b)).min()


def meetings(a, b):
    """The points where two broken lines cross."""
    p, r, q, s = a[:-1, None], numpy.diff(a)[:, None], b[:-1], numpy.diff(b)
    with numpy.errstate(all="ignore"):
        t = ((q - p).conj() * s).imag / (r.conj() * s).imag
        u = ((q - p).conj() * r).imag / (r.conj() * s).imag
        hit = (t >= -1e-9) & (t < 1 - 1e-9) & (u >= -1e-9) & (u < 1 - 1e-9)
        return (p + t * r)[hit]


@cache
def ink(text, size, font):
    """The corners of the letters in a wide font, from the middle of their baseline."""
    box = TextPath((0, 0), text.replace("$", r"\$"), size, FontProperties(font)).get_extents()
    return complex(-box.width / 2, -box.y1), complex(box.width / 2, -box.y0)


def spelled(text):
    """The content of a text element, with _ and ^ before its scripts, and ~ after a barred letter."""
    parts, level = [text.text or ""], 0
    for span in text:
        level += float(span.get("dy", 0))
        parts += ["_" * (level > 0), "^" * (level < 0), span.text]
        parts.append("~" * (span.get("text-decoration") == "overline"))
    return "".join(parts).replace("\u2009", "")


def text_box(text):
    size = float(text.get("font-size"))
    if not len(text):
        return ink(text.text, size, "DejaVu Sans")
    width, level, tops, bottoms = 0, 0, [], []
    for span in text:
        level += float(span.get("dy", 0))
        if span.text.strip():
            scale = float(span.get("font-size", "100%")[:-1]) / 100
            low, high = ink(span.text, scale * size, "DejaVu Serif")
            width += (high - low).real + 3  # with the space beside a letter
            tops.append(level + low.imag)
            bottoms.append(level + high.imag)
    return complex(-width / 2, min(tops)), complex(width / 2, max(bottoms))


def along_path(text):
    controls = points(text)
    t = T if len(controls) == 4 else numpy.linspace(0, 1, 5)
    s, parts = 1 - t, [controls[:1]]
    for k in range(0, len(controls) - 1, 3):
        a, b, c, d = controls[k : k + 4]
        parts.append((s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d)[1:])
    return numpy.concatenate(parts)


class Drawn:
    def __init__(self, svg):
        root = ElementTree.fromstring(svg)
        tags = {}
        for element in root.iter():
            tags.setdefault(element.tag.split("}")[-1], []).append(element)
        self.paths, self.polygons = tags.get("path", []), tags.get("polygon", [])
        self.size = complex(*map(float, root.get("viewBox").split()[2:]))
        self.worldlines = [
            along_path(x.get("d")) for x in self.paths if x.get("class") == "worldline"
        ]
        self.paths = self.paths[: len(self.paths) - len(self.worldlines)]
        self.edges = [along_path(path.get("d")) for path in self.paths]
        self.heads = [points(polygon.get("points")) for polygon in self.polygons]
        self.flows, self.cuts = (
            [points(x.get("points")) for x in tags.get("polyline", []) if kind in x.get("class")]
            for kind in ("flow", "cut")
        )
        circles = tags.get("circle", [])
        self.vertices = numpy.array(
            [complex(float(c.get("cx")), float(c.get("cy"))) for c in circles]
        )
        self.radius = float(circles[0].get("r")) if circles else 0
        self.texts = []
        for text in tags.get("text", []):
            if spelled(text).strip():
                at = complex(float(text.get("x")), float(text.get("y")))
                low, high = text_box(text)
                self.texts.append((spelled(text), at + low, at + high))

    def crossings(self):
        found = []
        for a, b in combinations(self.edges, 2):
            ends = [p for p in (a[0], a[-1]) if distance(p, b[[0, -1]]) < 1]
            found += [p for p in meetings(a, b) if all(abs(p - end) > self.radius for end in ends)]
        return found

    def encloses(self, point):
        """Whether no straight ray leads from the point out of the picture."""
        rays = point + numpy.outer(numpy.exp(1j * numpy.arange(63) / 10), [3, 1e5])
        return all(any(len(meetings(ray, edge)) for edge in self.edges) for ray in rays)

    def faults(self):
        """Count all that should never be."""
        faults = Counter()
        lines = [dense(edge) for edge in self.edges]
        heads = [dense(numpy.append(head, head[0])) for head in self.heads]
        flows = [dense(flow) for flow in self.flows]
        crossings = self.crossings()
        for p, q in combinations(self.vertices, 2):
            faults["vertices touch"] += abs(p - q) < 2 * self.radius + 4
        for line in lines:
            for v in self.vertices:
                is_end = min(abs(v - line[0]), abs(v - line[-1])) < 1
                faults["edge through vertex"] += not is_end and distance(line, v) < self.radius + 5
        for a, b in combinations(self.edges, 2):
            if len(a) == len(b):
                faults["edges coincide"] += min(abs(a - b).max(), abs(a - b[::-1]).max()) < 5
        for a, b in combinations(heads, 2):
            faults["arrowheads meet"] += distance(a, b) < 3
        for head, corners in zip(heads, self.heads):
            faults["arrowhead on crossing"] += any(abs(p - corners.mean()) < 15 for p in crossings)
            faults["arrowhead on other edge"] += sum(distance(head, x) < 2 for x in lines) != 1
            faults["arrowhead on vertex"] += distance(head, self.vertices) < self.radius + 1
        for k, flow in enumerate(flows):
            faults["flow touches"] += any(distance(flow, x) < 3 for x in lines + heads + flows[:k])
        rims = [v + self.radius * numpy.exp(1j * numpy.arange(32) / 5) for v in self.vertices]
        everything = numpy.concatenate(
            [*lines, *heads, *flows, *rims, *map(dense, self.cuts + self.worldlines), []]
        )
        corners = [corner for _, *box in self.texts for corner in box]
        for _, low, high in self.texts:
            if distance(self.vertices, (low + high) / 2) < self.radius / 2:
                continue  # the name within a disc
            box = Path(
                [
                    (p.real, p.imag)
                    for p in (low, low + (high - low).real, high, high - (high - low).real)
                ]
            )
            faults["text on line"] += box.contains_points(everything[:, None].view(float)).any()
        for (_, a, b), (_, c, d) in combinations(self.texts, 2):
            faults["text on text"] += (
                min((d - a).real, (d - a).imag, (b - c).real, (b - c).imag) > 0
            )
        shown = numpy.append(everything, corners)
        for margins in (shown, self.size - shown):
            faults["cut off"] += (margins.real < 0).any() or (margins.imag < 0).any()
        return +Counter({name: int(count) for name, count in faults.items()})

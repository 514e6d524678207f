"""The units that an answer box knows, and how their names combine."""

import re
from collections.abc import Iterable
from math import pi
from typing import NamedTuple


class Unit(NamedTuple):
    """A size in SI units, and the powers of length, mass, time, angle and money."""

    size: float
    dimension: tuple[float, ...]


def _kind(
    length: int = 0, mass: int = 0, time: int = 0, angle: int = 0, money: int = 0
) -> tuple[int, ...]:
    return length, mass, time, angle, money


_FOOT, _INCH, _POUND, _GRAVITY, _DAY = 0.3048, 0.0254, 0.45359237, 9.80665, 86400
_POUND_FORCE, _US_GALLON = _POUND * _GRAVITY, 231 * _INCH**3

# The dimension's name, its powers, and its units. A spelling that ends in "+" also takes a plural
# "s". One that is listed twice has two meanings, and the unit asked for decides between them.
_TABLE: list[tuple[str, tuple[int, ...], dict[str, float]]] = [
    (
        "length",
        _kind(1),
        {
            "m metre+ meter+ mtr+": 1,
            "km+ kilometre+ kilometer+": 1e3,
            "dm decimetre+ decimeter+": 0.1,
            "cm+ centimetre+ centimeter+": 1e-2,
            "mm millimetre+ millimeter+": 1e-3,
            "um micron+ micrometre+ micrometer+": 1e-6,
            "ft foot feet '": _FOOT,
            'in inch inches "': _INCH,
            "yd+ yard+": 3 * _FOOT,
            "mi mile+": 5280 * _FOOT,
        },
    ),
    ("area", _kind(2), {"ha hectare+": 1e4, "acre+": 43560 * _FOOT**2}),
    (
        "volume",
        _kind(3),
        {
            "L lit ltr+ litre+ liter+": 1e-3,
            "mL cc millilitre+ milliliter+": 1e-6,
            "ML megalitre+ megaliter+": 1e3,
            "gal gallon+": _US_GALLON,
        },
    ),
    (
        "time",
        _kind(time=1),
        {
            "s sec+ second+": 1,
            "ms millisecond+": 1e-3,
            "min+ minute+": 60,
            "h hr+ hour+": 3600,
            "d day+": _DAY,
        },
    ),
    (
        "velocity",
        _kind(1, time=-1),
        {"mps": 1, "fps": _FOOT, "kph kmph": 1 / 3.6, "mph": 5280 * _FOOT / 3600},
    ),
    ("acceleration", _kind(1, time=-2), {}),
    (
        "discharge",
        _kind(3, time=-1),
        {"cumec+ cms": 1, "lps": 1e-3, "cfs cusec+": _FOOT**3, "gpm": _US_GALLON / 60},
    ),
    (
        "force",
        _kind(1, 1, -2),
        {
            "N newton+": 1,
            "kN kilonewton+": 1e3,
            "MN meganewton+": 1e6,
            "kgf": _GRAVITY,
            "tf": 1e3 * _GRAVITY,
            "lbf lb+ pound+": _POUND_FORCE,
            "kip+": 1e3 * _POUND_FORCE,
        },
    ),
    (
        "mass",
        _kind(mass=1),
        {"kg+ kilogram+": 1, "g gram+": 1e-3, "t tonne+": 1e3, "lbm lb+ pound+": _POUND},
    ),
    ("density", _kind(-3, 1), {}),
    ("force per length", _kind(0, 1, -2), {}),
    ("unit weight", _kind(-2, 1, -2), {}),
    (
        "pressure",
        _kind(-1, 1, -2),
        {
            "Pa pascal+": 1,
            "hPa mbar millibar+": 1e2,
            "kPa kilopascal+": 1e3,
            "MPa megapascal+": 1e6,
            "GPa gigapascal+": 1e9,
            "bar+": 1e5,
            "atm atmosphere+": 101325,
            "psi": _POUND_FORCE / _INCH**2,
            "ksi": 1e3 * _POUND_FORCE / _INCH**2,
            "psf": _POUND_FORCE / _FOOT**2,
        },
    ),
    ("moment or energy", _kind(2, 1, -2), {"J joule+": 1, "kJ": 1e3, "MJ": 1e6, "kWh": 3.6e6}),
    ("power", _kind(2, 1, -3), {"W watt+": 1, "kW kilowatt+": 1e3, "MW megawatt+": 1e6}),
    ("angle", _kind(angle=1), {"rad+ radian+": 1, "° deg+ degree+": pi / 180}),
    ("frequency", _kind(time=-1, angle=1), {"Hz hertz": 2 * pi}),
    ("frequency", _kind(time=-1), {"Hz hertz": 1}),
    ("money", _kind(money=1), {"ID IQD dinar+": 1}),
    (
        "",
        _kind(),
        {
            "% percent": 1e-2,
            "‰": 1e-3,
            "thousand+": 1e3,
            "million+": 1e6,
            "billion+": 1e9,
            "rad+ radian+": 1,
        },
    ),
]


def _spell_out() -> dict[str, list[Unit]]:
    """Each spelling, and its lower case, which has the meanings of all that it could stand for."""
    words: dict[str, list[Unit]] = {}
    for _, dimension, units in _TABLE:
        for spellings, size in units.items():
            for word in re.sub(r"(\w+)\+", r"\1 \1s", spellings).split():
                for key in dict.fromkeys([word, word.lower()]):
                    words.setdefault(key, []).append(Unit(size, dimension))
    return words


WORDS = _spell_out()
KINDS = [(name, dimension) for name, dimension, _ in _TABLE if name]

# The site's script runs these patterns too, so they keep to what both languages read alike.
REWRITES = [
    (r" (?:of )?(?:water|head)$", ""),
    (r"\bper ?cent\b", "%"),
    (r"\bper\b", "/"),
    (r"\b(?:cubic|cu)[. ]+([a-z]+)", r"\1^3"),
    (r"\b(?:square[. ]+|sq(?!u)[. ]*)([a-z]+)", r"\1^2"),
    (r" cubed\b", "^3"),
    (r" squared\b", "^2"),
    (r"(?:√|sqrt) ?\(([a-z]+)\)", r"\1^0.5"),
    (r"√([a-z]+)", r"\1^0.5"),
    (r"\b([km]?n|kg|lbf|kip)(mm|cm|m|ft|in)(?![a-z])", r"\1 \2"),  # kNm
    (r"\b(lbft|ftlb)\b", "lbf ft"),
    (r"\b(m|l|ft|rad)s(?=[ ^(]*-\d)", r"\1 s"),  # ms-1 is a speed
    (r"-(?=[a-z])| x ", " "),  # kN-m
    (r"^1 ?/", "/"),
]
_POWER = r"[+-]?\d+(?:[.,]\d+|/[1-9]\d*)?"
TOKEN = rf"""([a-z]+|[%‰°'"])(?: ?\^? ?(?:\(({_POWER})\)|({_POWER})))?|[^ *.]"""
GREATEST_POWER, MOST_WORDS = 9, 8


def rewrite(text: str, rewrites: Iterable[tuple[str, str]]) -> str:
    for pattern, replacement in rewrites:
        text = re.sub(pattern, replacement, text, flags=re.ASCII | re.IGNORECASE)
    return text


def _terms(text: str) -> list[tuple[str, float]] | None:
    """Each word with its power. All that follows a stroke divides, as in kg/m s."""
    terms, sign, brackets = [], 1, [1]
    for token in re.finditer(TOKEN, rewrite(text, REWRITES), re.ASCII | re.IGNORECASE):
        if token[1]:
            top, _, bottom = (token[2] or token[3] or "1").replace(",", ".").partition("/")
            terms.append((token[1], sign * float(top) / float(bottom or 1)))
        elif token[0] == "/":
            sign = -brackets[-1]
        elif token[0] == "(":
            brackets.append(sign)
        elif token[0] == ")" and len(brackets) > 1:
            sign = brackets.pop()
        else:
            return None
    modest = len(terms) <= MOST_WORDS and all(abs(power) <= GREATEST_POWER for _, power in terms)
    return terms if modest and len(brackets) == 1 and (terms or not text) else None


def meanings(text: str) -> list[Unit]:
    """All that a unit in keyboard characters can mean, the usual first. Empty if it is unknown."""
    terms = _terms(text)
    if terms is None:
        return []
    found = [Unit(1, _kind())]
    for word, power in terms:
        found = [
            Unit(
                so_far.size * unit.size**power,
                tuple(a + power * b for a, b in zip(so_far.dimension, unit.dimension, strict=True)),
            )
            for so_far in found
            for unit in WORDS.get(word) or WORDS.get(word.lower(), [])
        ]
    return found


def _alike(one: tuple[float, ...], other: tuple[float, ...]) -> bool:
    """Loose enough to take m^0.33 for m^(1/3)."""
    return all(abs(a - b) < 0.005 for a, b in zip(one, other, strict=True))


def factors(given: list[Unit], asked: list[Unit]) -> list[float]:
    """What turns a number in `given` into one in `asked`. Empty if their dimensions differ."""
    for target in asked:
        if found := [u.size / target.size for u in given if _alike(u.dimension, target.dimension)]:
            return found
    return []


def kind_of(unit: Unit) -> str:
    """The name of the unit's dimension, if it has one."""
    return next((name for name, dimension in KINDS if _alike(unit.dimension, dimension)), "")


def raised(text: str) -> str:
    """`text` with each power in brackets as HTML: Unicode has no raised fraction for s/m^(1/3)."""
    return re.sub(r"\^\((.+?)\)", r"<sup>\1</sup>", text)

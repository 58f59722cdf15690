"""A still of the chain as it opens, for wherever the page's script may not run.

It is SVG with its colours in attributes, since a site that forbids scripts may forbid styles and pictures too.
"""

import math

from sbviz.page.contents import Data

# In the units of the viewBox in page.html, which is 720 by 250.
_WALL = 36
_LENGTH = 650
_FLOOR = 180
_HEIGHT = 110  # of a block


def still_of(contents: Data) -> str:
    colours = contents["themes"]["dark"]
    is_random = contents["setup"]["belt"]["random"]
    blocks = contents["opening"]["blocks"]
    reach = max(blocks[-1][0], contents["view"]["reach"])
    xs = [_WALL + _LENGTH * block[0] / reach for block in blocks]
    widest = min(0.42 * _LENGTH / len(blocks), 50)

    def shape(path: str, colour: str, stroke: float = 0) -> str:
        paint = f'fill="none" stroke="currentColor" stroke-width="{stroke:.1f}"' if stroke else 'fill="currentColor"'
        return f'<path d="{path}" {paint} color="{colours[colour]}" style="color:var(--{colour})"/>'

    outlines = {"stuck": "", "slipping": ""}
    springs = f"M{_WALL} {_FLOOR - _HEIGHT / 2:.0f}"
    for start, x, end, (_, _, _, friction, _) in zip([_WALL, *xs], xs, [*xs[1:], math.inf], blocks, strict=False):
        width = min(widest, 0.7 * (x - start), 0.7 * (end - x))  # or close blocks would fuse
        lean = math.copysign(min(contents["view"]["lean"] * _HEIGHT, 0.44 * width), friction) if friction else 0
        corner = f"M{x - (width + lean) / 2:.1f} {_FLOOR}"
        outlines["slipping" if friction else "stuck"] += f"{corner}h{width:.1f}l{lean:.1f} {-_HEIGHT}h{-width:.1f}z"
        springs += _zigzag(x - start, 0.9 * min(widest, 20))

    chevrons = "".join(f"M{x} {_FLOOR + 9}l7 7l-7 7" for x in range(50, 700, 76))
    return "".join(
        [
            shape("M0 0h720v250h-720z", "inset"),
            shape(f"M0 {_FLOOR}h720v32h-720z", "random_belt" if is_random else "belt"),
            shape(chevrons, "chance" if is_random else "steel", 3),
            shape(f"M{_WALL} {_FLOOR}h-16v-124h16z", "steel"),
            shape(springs, "steel", min(0.16 * widest, 3)),
            *(shape(outline, kind) for kind, outline in outlines.items()),
        ]
    )


def _zigzag(length: float, radius: float) -> str:
    """A spring from one block's middle to the next. Where blocks are dense, it is a straight line."""
    if radius < 5:
        return f"h{length:.2f}"
    turn = f"{length / 12:.2f} {-radius:.0f} {length / 6:.2f} {2 * round(radius)} {length / 12:.2f} {-radius:.0f} "
    return f"l{3 * turn}"

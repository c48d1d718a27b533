"""Which face of a bogie frame takes which load. x points forwards, y to the left and z up."""

from bogiefem.core.tables import Name, Point, Table

SIDES = {"left": 1, "right": -1}
ENDS = {"front": 1, "rear": -1}
CORNERS = {f"{end}_{side}": (x, y) for end, x in ENDS.items() for side, y in SIDES.items()}


class OnEachSide(Table):
    left: Name
    right: Name


class AtEachWheel(Table):
    front_left: Name
    front_right: Name
    rear_left: Name
    rear_right: Name


class Motor(Table):
    on: Name
    at: Point  # its centre of gravity


class Roles(Table):
    primary: AtEachWheel  # the seats of the springs on the axleboxes
    guides: AtEachWheel | None = None  # take the wheelsets' horizontal forces; by default the seats
    secondary: OnEachSide  # the seats of the springs under the body
    stops: OnEachSide  # the body pushes on the left one when it moves to the left
    traction: Name
    motors: tuple[Motor, ...] = ()

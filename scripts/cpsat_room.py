"""A whole room on OR-Tools CP-SAT, for the least transport or the least height: the yardstick for Auto.

It follows the separation rule and every planning rule but the walkway. It reads documents as `elbowroom convert`
writes them, with numbers as fractions.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from math import lcm
from typing import Any, Callable

from ortools.sat.python import cp_model

from cpsat_strip import Result

Json = dict[str, Any]
Point = tuple[Any, Any]
# The low and the high corner, as numbers or as expressions of the model.
Rect = tuple[Point, Point]
# Counter-clockwise, so that a quarter turn takes each side to the next.
SIDES = ("bottom", "right", "top", "left")


@dataclass(frozen=True)
class Pose:
    size: Point
    clearance: dict[str, int]
    ports: dict[str, Point]
    wall: str | None


@dataclass(frozen=True)
class Thing:
    body: Rect
    envelope: Rect
    ports: dict[str, Point]


def pose_of(item: Json, degrees: int, whole: Callable[[Fraction], int]) -> Pose:
    size = (whole(item["width"]), whole(item["height"]))
    ports = {key: tuple(map(whole, item[key])) if key in item else (size[0] // 2, size[1] // 2) for key in ("in", "out")}
    for _ in range(degrees // 90):
        ports = {key: (size[1] - y, x) for key, (x, y) in ports.items()}
        size = (size[1], size[0])
    turned = {side: SIDES[(index + degrees // 90) % 4] for index, side in enumerate(SIDES)}
    clearance = {turned[side]: whole(item["clearance"][side]) for side in SIDES}
    return Pose(size, clearance, ports, turned.get(item.get("wall")))


def numbers_in(value: Any) -> list[Fraction]:
    if isinstance(value, (dict, list)):
        return [it for part in (value.values() if isinstance(value, dict) else value) for it in numbers_in(part)]
    return [Fraction(value)] if isinstance(value, (int, Fraction)) else []


def cells_outside(outline: list[Point]) -> list[Rect]:
    xs, ys = (sorted({corner[s] for corner in outline}) for s in (0, 1))
    uprights = [(a[0], *sorted((a[1], b[1]))) for a, b in zip(outline, outline[1:] + outline[:1]) if a[0] == b[0]]
    return [
        ((left, bottom), (right, top))
        for (left, right), (bottom, top) in product(zip(xs, xs[1:]), zip(ys, ys[1:]))
        if sum(x <= left and low <= bottom < high for x, low, high in uprights) % 2 == 0
    ]


class Room:
    def __init__(self, document: Json) -> None:
        geometry = {key: value for key, value in document.items() if key != "flows"}
        # Twice the common denominator, so that centres are whole too.
        self.scale = 2 * lcm(*(number.denominator for number in numbers_in(geometry)))
        self.model, room = cp_model.CpModel(), document["room"]
        stacked = sum(max(it["width"], it["height"]) + sum(it["clearance"].values()) for it in document["items"])
        self.walls = (self.whole(room["width"]), self.whole(room.get("height", stacked)))
        box = [(0, 0), (self.walls[0], 0), self.walls, (0, self.walls[1])]
        outline = [(self.whole(x), self.whole(y)) for x, y in room.get("outline", [])] or box
        areas = [(kind, area, self.area(area)) for kind in ("obstacles", "zones", "doors") for area in document.get(kind, [])]
        self.faces = [(min(a, b), max(a, b)) for a, b in zip(outline, outline[1:] + outline[:1])]
        self.faces += [edge(it.body, side) for kind, _, it in areas if kind == "obstacles" for side in SIDES]
        self.items = [self.item(item) for item in document["items"]]
        self.named = {area["name"]: thing for _, area, thing in areas}
        self.named |= {item["name"]: thing for item, thing in zip(document["items"], self.items)}

        for (first, a), (second, b) in combinations(zip(document["items"], self.items), 2):
            if not (first["pinned"] and second["pinned"]):
                self.keep_apart([(a.body, b.envelope), (a.envelope, b.body)])
        for thing in self.items:
            for rect in cells_outside(outline):
                self.keep_apart([(thing.envelope, rect)])
            for kind, area, it in areas:
                self.keep_apart([(thing.envelope if kind == "obstacles" or area.get("strict") else thing.body, it.body)])
        for rule in document.get("distances", []):
            self.keep_distance(rule)

    def whole(self, length: Fraction) -> int:
        return int(length * self.scale)

    def area(self, area: Json) -> Thing:
        x, y, width, height = (self.whole(area[key]) for key in ("x", "y", "width", "height"))
        rect = ((x, y), (x + width, y + height))
        return Thing(rect, rect, dict.fromkeys(("in", "out"), (x + width // 2, y + height // 2)))

    def item(self, item: Json) -> Thing:
        turns = [item["rotation"]] if item["pinned"] else item.get("rotations") or [item["rotation"]]
        poses = [(self.model.new_bool_var(""), pose_of(item, degrees, self.whole)) for degrees in turns]
        self.model.add_exactly_one(chosen for chosen, _ in poses)
        corner = [self.whole(item[key]) if item["pinned"] else self.model.new_int_var(0, wall, "") for key, wall in zip("xy", self.walls)]

        def point(offset: Callable[[Pose], Point]) -> Point:
            return tuple(corner[s] + sum(chosen * offset(pose)[s] for chosen, pose in poses) for s in (0, 1))

        body = (point(lambda _: (0, 0)), point(lambda it: it.size))
        envelope = (
            point(lambda it: (-it.clearance["left"], -it.clearance["bottom"])),
            point(lambda it: (it.size[0] + it.clearance["right"], it.size[1] + it.clearance["top"])),
        )
        for condition in holds(((0, 0), self.walls), envelope):
            self.model.add(condition)
        for chosen, pose in poses:
            if pose.wall:
                self.model.add_bool_or([~chosen, *(self.switch(holds(it, edge(envelope, pose.wall))) for it in self.faces)])
        return Thing(body, envelope, {key: point(lambda it, key=key: it.ports[key]) for key in ("in", "out")})

    def switch(self, conditions: list[Any]) -> cp_model.IntVar:
        switch = self.model.new_bool_var("")
        for condition in conditions:
            self.model.add(condition).only_enforce_if(switch)
        return switch

    def keep_apart(self, pairs: list[tuple[Rect, Rect]], gap: int = 0) -> None:
        """All of the pairs, in the same one of the four ways."""
        ways = product((0, 1), repeat=2)
        self.model.add_bool_or(self.switch([it[first][1][s] + gap <= it[1 - first][0][s] for it in pairs]) for first, s in ways)

    def keep_distance(self, rule: Json) -> None:
        a, b = (self.named[name].body for name in rule["between"])
        if rule.get("at_least"):
            self.keep_apart([(a, b)], self.whole(rule["at_least"]))
        for (first, second), s in product(((a, b), (b, a)), (0, 1)) if "at_most" in rule else ():
            self.model.add(second[0][s] - first[1][s] <= self.whole(rule["at_most"]))

    def distance(self, flow: Json, least: int) -> Any:
        start, end = self.named[flow["from"]].ports["out"], self.named[flow["to"]].ports["in"]
        legs = [self.model.new_int_var(0, 2 * wall, "") for wall in self.walls]
        for s, sign in product((0, 1), (1, -1)):
            self.model.add(legs[s] >= sign * (start[s] - end[s]))
        self.model.add(sum(legs) >= least)
        return sum(legs)


def edge(rect: Rect, side: str) -> Rect:
    (left, bottom), (right, top) = rect
    ends = {"bottom": (left, bottom, right, bottom), "right": (right, bottom, right, top)}
    ends |= {"top": (left, top, right, top), "left": (left, bottom, left, top)}
    return ends[side][:2], ends[side][2:]


def holds(outer: Rect, inner: Rect) -> list[Any]:
    return [it for s in (0, 1) for it in (outer[0][s] <= inner[0][s], inner[1][s] <= outer[1][s])]


def solve(document: Json, objective: str, seconds: float, threads: int, seed: int) -> Result:
    if document["version"] > 2:
        raise ValueError("this model has no regions, groups, exits or own fronts; use a document of version 1 or 2")
    room, per = Room(document), 1
    if objective == "flow":
        per = lcm(*(Fraction(flow["amount"]).denominator for flow in document["flows"]))
        # Bodies do not overlap, so central ports are at least their smaller half sides apart.
        halves = {it["name"]: room.whole(min(it["width"], it["height"])) // 2 for it in document["items"] if not {"in", "out"} & it.keys()}
        least = [halves[it["from"]] + halves[it["to"]] if {it["from"], it["to"]} <= halves.keys() else 0 for it in document["flows"]]
        room.model.minimize(sum(int(flow["amount"] * per) * room.distance(flow, gap) for flow, gap in zip(document["flows"], least)))
    else:
        height = room.model.new_int_var(0, room.walls[1], "height")
        room.model.add_max_equality(height, [thing.envelope[1][1] for thing in room.items])
        room.model.minimize(height)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers, solver.parameters.random_seed = seconds, threads, seed
    found = solver.solve(room.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    unit = room.scale * per
    return Result(solver.objective_value / unit if found else float("inf"), solver.best_objective_bound / unit, solver.wall_time)

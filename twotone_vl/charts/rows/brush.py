"""The brush of rows: how clicks and drags change it, and the marks that show it."""

from collections.abc import Iterable, Sequence

from twotone_vl.charts.guides.margins import ACCENT, RIGHT, at, box_layer
from twotone_vl.charts.rows.place import ORDER
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.state import SERIES, Brush, ChartState, NumberSet
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import Spec, calculate, expr, unseen_layer, window
from twotone_vl.charts.vega.stores import first_datum, over, press, record, while_dragging, write

CLEARING_ZONES = ("rows", "split")  # in which a double-click clears every brush
_PAGE_COLOR = "background && background != 'transparent' ? background : 'white'"
_RECORD = calculate(__record=f"{{row: {SERIES}}}")


def listed(name: str, by: Sequence[str] = ()) -> list[Spec]:
    """Transforms that give each row, in the field `name`, a list of all rows that are left, in their order."""
    # With no ranking among its operations, Vega-Lite would take the window's sort for needless.
    every = [{"op": "values", "field": ORDER, "as": name}, {"op": "rank", "as": "__nth"}]
    return [*_RECORD, window(every, [ORDER], (None, None), by)]


SHOWN = listed("__rows_shown")


class RowBrush:
    """The set of brushed rows, at first the numbers in `opening`, and the set that is `enlarged` to stand alone.

    Marks in the zone 'rows' are dragged across. A click on one in the zone 'pick' brushes the rows that are `listed` in
    its `__picked`, or those from `__first` up to `__stop` in the present order. Shift adds to the brush.

    Rows that may `share_pixels` need their places on their marks. A drag without Shift also enlarges the rows while the
    expression `enlarges` holds for the one that was pressed.
    """

    def __init__(
        self, state: ChartState, opening: Iterable[int], *, share_pixels: bool = False, enlarges: str | None = None
    ) -> None:
        self.state, zones = state, CLEARING_ZONES
        self.rows = NumberSet(state.add_store("brushed", ({"row": int(row)} for row in opening), zones))
        self.enlarged = NumberSet(state.add_store("enlarged", (), zones))
        state.brushes.append(Brush(self.rows.active, self.rows.holds(SERIES)))
        shown = f"{first_datum(state.named('shown'))}.__rows_shown"
        picked = f"datum.__picked || slice({shown}, datum.__first, datum.__stop)"
        state.add_click("pick", self.rows.choose(f"pluck({picked}, '__record')"))
        self._add_drag(shown, share_pixels, enlarges)

    def _add_drag(self, shown: str, share_pixels: bool, enlarges: str | None) -> None:
        state, zone, start = self.state, self.state.named("rows"), self.state.result_of("press")
        before, after = _others_in_pixel() if share_pixels else ("0", "0")

        def ends(rows: str) -> tuple[str, str]:
            index = f"indexof(pluck({rows}, '__series'), {SERIES})"
            return f"{index} - {before}", f"{index} + {after}"

        def between(first: str, last: str) -> str:
            return f"pluck(slice({start}.rows, {first}, {last} + 1), '__record')"

        top, (first, last) = "y() - y(group())", ends(shown)
        pressed = {"rows": shown, "first": first, "last": last, "x": "x()", "y": "y()", "time": "event.timeStamp"}
        pressed |= {"top": top, "bottom": f"{top} + group().height"}
        pressed |= {"kept": f"event.shiftKey ? {self.rows.records} : []"}
        pressed |= {"enlarges": f"!event.shiftKey && {enlarges}"} if enlarges else {}
        state.add_event("press", press(zone), record(pressed))

        # Each action of a drag gives the time of its press. A level drag is left to the user's own zoom or interval.
        dx, dy = f"abs(x() - {start}.x)", f"abs(y() - {start}.y)"
        begun = f"({start}.time == {state.result_of('drag')} || {start}.time == {state.result_of('beyond')})"
        meant = f"({begun} || {dy} >= 2 && {dx} < 3 * {dy})"
        first, last = ends(f"{start}.rows")
        inside = self.rows.choose(
            between(f"min({start}.first, {first})", f"max({start}.last, {last})"), f"{start}.kept"
        )
        click = f"event.type == 'pointerup' && {dx} < 4 && {self.rows.click(SERIES, between(first, last))}"
        on_rows = ", ".join(while_dragging(zone, f"{event}[{over(zone)}]") for event in ("pointermove", "pointerup"))
        state.add_event("drag", on_rows, f"{meant} ? {inside} || {start}.time : {click}")
        up, down = f"y() < {start}.top", f"y() >= {start}.bottom"
        to_end = between(f"{up} ? 0 : {start}.first", f"({up} ? {start}.last : length({start}.rows))")
        beyond = f"({up} || {down}) && {meant} ? {self.rows.choose(to_end, f'{start}.kept')} || {start}.time"
        state.add_event(
            "beyond", while_dragging(zone, "window:pointermove!"), f"{beyond} : {state.result_of('beyond')}"
        )
        if enlarges:
            new = f"{start}.enlarges && {begun} && {start}.time != {state.result_of('release')}"
            enlarge = f"{new} && {write(self.enlarged.store, self.rows.records)}"
            state.add_event("release", "window:pointerup", f"{start} && ({enlarge} || {start}.time)")

    def layers(self, y: RowScale, margin: int) -> list[Spec]:
        """Over placed rows, after `SHOWN`: the list that events read, and marks for the brushed at x = `margin`."""
        state = self.state
        shown = unseen_layer(at(x=0, y=0), [{"filter": "datum.__dense == 1"}])
        to_next = f"datum.__dense < datum.__rows ? {y.pixels(f'{y.pitch - y.inner}')} + 0.5 : 0"
        reach = expr(f"max({to_next}, 2 - {y.pixels(f'{y.inner}')})")
        brushed = [{"filter": f"{state.any_brush} && {state.brushed}"}]
        marks = box_layer(at(x=margin, x2=margin + sized(3)) | y.band(), brushed, fill=ACCENT, y2Offset=reach)
        return [shown | {"name": state.named("shown")}, marks]

    def veil(self, y: RowScale, left: int, right: int) -> Spec:
        """What fades the rows outside the brush, and some pixels on either side. Their own opacity stays the user's."""
        box, outside = at(x=-left, x2=f"{RIGHT} + {right}") | y.band(), [{"filter": f"!({self.state.brushed})"}]
        veil = box_layer(box, outside, fill=expr(_PAGE_COLOR), y2Offset=expr(y.pixels(f"{y.pitch - y.inner}")))
        veil["encoding"]["fillOpacity"] = {"value": 0.72}
        return veil


def _others_in_pixel() -> tuple[str, str]:
    """How many rows of a datum's group share its row of pixels, before it and after it. They are brushed together."""
    each = "datum.__count / group().height"
    pixel = f"floor(datum.__place / ({each}) + 1e-6)"
    in_group, size = "(datum.__in_group || datum.__dense)", "(datum.__group_size || datum.__rows)"
    before = f"clamp(datum.__place - ceil({pixel} * {each} - 1e-6), 0, {in_group} - 1)"
    return before, f"clamp(ceil(({pixel} + 1) * {each} - 1e-6) - 1 - datum.__place, 0, {size} - {in_group})"

"""Maximum flow from sources to sinks over unlimited links, in integers of any size."""

from collections.abc import Mapping, Sequence


class Transport:
    """Send as much of each source's `supply` as the `room` of its linked sinks allows.

    `received[sink][source]` is the flow. `stuck` is empty if everything was sent. Otherwise it is a
    witness for Hall's condition: its sources supply more than all their sinks have room for, and every
    other source is sent in full to other sinks.
    """

    def __init__(
        self, supply: Mapping[int, int], links: Mapping[int, Sequence[int]], room: Mapping[int, int]
    ) -> None:
        self._links, self._room = links, dict(room)
        self.received: dict[int, dict[int, int]] = {sink: {} for sink in room}
        self.stuck: set[int] = set()
        for source in sorted(supply, key=lambda source: len(links[source])):
            left = supply[source]
            while left and (sent := self._augment(source, left)):
                left -= sent

    def _augment(self, start: int, most: int) -> int:
        """Send along one shortest path. If there is none, all that was reached is stuck for good."""
        reached: dict[int, tuple[int, int] | None] = {start: None}
        queue, seen = [start], set()
        for source in queue:
            for sink in self._links[source]:
                if self._room[sink]:
                    return self._send(reached, source, sink, most)
            for sink in self._links[source]:
                if sink not in seen:
                    seen.add(sink)
                    for other in self.received[sink]:
                        if other not in reached and other not in self.stuck:
                            reached[other] = source, sink
                            queue.append(other)
        self.stuck.update(reached)
        return 0

    def _send(self, reached: Mapping[int, tuple[int, int] | None], source: int, sink: int, most: int) -> int:
        changes, amount = [(source, sink, 1)], min(most, self._room[sink])
        while step := reached[source]:
            amount = min(amount, self.received[step[1]][source])
            changes += [(source, step[1], -1), (*step, 1)]
            source = step[0]
        self._room[sink] -= amount
        for source, sink, sign in changes:
            flows = self.received[sink]
            flows[source] = flows.get(source, 0) + sign * amount
            if not flows[source]:
                del flows[source]
        return amount

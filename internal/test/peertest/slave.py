"""Serve the registers of a JSON file with pymodbus. SIGUSR1 starts their points."""

import asyncio
import bisect
import json
import signal
import sys
import time
from dataclasses import dataclass, field
from typing import TypedDict

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

# The order of the bytes in a word, then of the words.
ORDERS = {"ABCD": (">", ">"), "CDAB": (">", "<"), "BADC": ("<", ">"), "DCBA": ("<", "<")}
TABLES = {"holding": "h", "input": "i", "coil": "c", "discrete": "d"}


class Point(TypedDict):
    at_ns: int
    value: float


class Clock:
    """Nanoseconds since play; zero until then."""

    def __init__(self) -> None:
        self.start: int | None = None

    def play(self) -> None:
        self.start = time.monotonic_ns()
        print("playing")

    def elapsed(self) -> int:
        return 0 if self.start is None else time.monotonic_ns() - self.start


@dataclass
class Register:
    address: int
    value: float
    slave: int = 1
    table: str = "holding"
    type: str = "uint16"
    order: str = "ABCD"
    literal: str = ""
    points: list[Point] = field(default_factory=list)
    loop: bool = False

    def value_at(self, now: int) -> float:
        if self.literal:
            return float(self.literal) if "float" in self.type else int(self.literal, 0)
        if not self.points:
            return self.value
        if self.loop:
            now %= self.points[-1]["at_ns"]
        i = bisect.bisect_right(self.points, now, key=lambda point: point["at_ns"])
        if i == 0:
            return self.points[0]["value"]
        if i == len(self.points):
            return self.points[-1]["value"]
        a, b = self.points[i - 1], self.points[i]
        share = (now - a["at_ns"]) / (b["at_ns"] - a["at_ns"])
        return a["value"] + share * (b["value"] - a["value"])

    def words_at(self, now: int) -> list[int]:
        value = self.value_at(now)
        if self.table in ("coil", "discrete"):
            return [value != 0]
        byteorder, wordorder = ORDERS[self.order]
        builder = BinaryPayloadBuilder(byteorder=byteorder, wordorder=wordorder)
        kind, bits = self.type[:-2], self.type[-2:]
        getattr(builder, f"add_{bits}bit_{kind}")(value if kind == "float" else round(value))
        return builder.to_registers()


class Slave(ModbusSlaveContext):
    """Works out moving values as they are read, so that no timer adds jitter."""

    def __init__(self, registers: list[Register], clock: Clock) -> None:
        super().__init__(zero_mode=True)
        self.clock = clock
        self.moving = [register for register in registers if register.points]
        self.words: dict[tuple[str, int], int] = {}
        self.encode_all(registers)

    def encode_all(self, registers: list[Register]) -> None:
        now = self.clock.elapsed()
        for register in registers:
            for address, word in enumerate(register.words_at(now), register.address):
                self.words[TABLES[register.table], address] = word

    def validate(self, fc_as_hex: int, address: int, count: int = 1) -> bool:
        return all((self.decode(fc_as_hex), address + i) in self.words for i in range(count))

    def getValues(self, fc_as_hex: int, address: int, count: int = 1) -> list[int]:
        self.encode_all(self.moving)
        return [self.words[self.decode(fc_as_hex), address + i] for i in range(count)]

    def setValues(self, fc_as_hex: int, address: int, values: list[int]) -> None:
        for i, value in enumerate(values):
            self.words[self.decode(fc_as_hex), address + i] = value


async def serve(link: str, where: str, registers: list[Register]) -> None:
    clock = Clock()
    asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, clock.play)
    slaves = {
        slave: Slave([r for r in registers if r.slave == slave], clock)
        for slave in {r.slave for r in registers}
    }
    context = ModbusServerContext(slaves=slaves, single=False)
    if link == "rtu":
        server = ModbusSerialServer(
            context, ModbusRtuFramer, port=where, baudrate=115200, ignore_missing_slaves=True
        )
        await server.start()
        if server.transport is None:
            sys.exit(f"cannot open {where}")
        serving = asyncio.create_task(server.serve_forever())
    else:
        host, port = where.split(":")
        server = ModbusTcpServer(
            context,
            ModbusSocketFramer if link == "tcp" else ModbusRtuFramer,
            address=(host, int(port)),
            allow_reuse_address=True,
            ignore_missing_slaves=True,
        )
        serving = asyncio.create_task(server.serve_forever())
        await asyncio.wait([serving, server.serving], return_when=asyncio.FIRST_COMPLETED)
    if not serving.done():
        print("ready")
    await serving


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        spec = json.load(file)
    registers = [Register(**register) for register in spec["registers"]]
    asyncio.run(serve(spec["link"], spec["where"], registers))


if __name__ == "__main__":
    main()

"""One analysis in a process of its own: the job comes on standard input, and its progress and trace go back.

Each line of the output is the share done, until an empty one, after which come the trace's bytes.
"""

import sys
from dataclasses import fields

from pyxl.nonlinear.analyses import run
from pyxl.nonlinear.model import FibreModel
from pyxl.nonlinear.runs import Push, Shaking
from pyxl.system.cache import packed, unpacked


def main() -> None:
    job, output, told = unpacked(sys.stdin.buffer.read()), sys.stdout.buffer, 0.0

    def watch(done: float) -> None:
        nonlocal told
        # Writing also ends this process, should the one that started it be gone.
        if done >= told + 0.01:
            told = done
            output.write(f"{done}\n".encode())
            output.flush()

    model = FibreModel(**{each.name: job.pop(each.name) for each in fields(FibreModel)})
    output.write(b"\n" + packed(vars(run(model, Shaking(**job) if "ground" in job else Push(**job), watch))))


if __name__ == "__main__":
    main()

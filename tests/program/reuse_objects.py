"""A compiler launcher for the tests of packaging. It copies the library's objects from the main build, which saves minutes.

One folder of the library is still compiled, to show that the flags and the paths are right.
"""

import os
import shutil
import sys
from pathlib import Path

from support import BUILD

command = sys.argv[1:]
output = command[command.index("-o") + 1]
built = BUILD / "src" / "CMakeFiles" / "triad_objects.dir" / output.rpartition("triad_objects.dir/")[2]
if "triad_objects.dir" not in output or "support" in built.name or not built.exists():
    os.execvp(command[0], command)
shutil.copy(built, output)
if "-MF" in command:
    Path(command[command.index("-MF") + 1]).write_text(f"{output}:\n")

"""Packs the built Python package as a wheel: make_wheel.py STAGE VERSION OUT

STAGE holds the package and a folder of licenses. Debian 12 has no scikit-build-core, which would otherwise do this.
"""

import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path


def main() -> None:
    stage, version, out = Path(sys.argv[1]), sys.argv[2], sys.argv[3]
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    python = "cp" + sysconfig.get_config_var("py_version_nodot")
    platform = sysconfig.get_platform().replace("-", "_")

    info = stage / f"{project['name']}-{version}.dist-info"
    info.mkdir()
    (stage / "licenses").rename(info / "licenses")

    (info / "METADATA").write_text("".join(f"{key}: {value}\n" for key, value in [
        ("Metadata-Version", "2.1"), ("Name", project["name"]), ("Version", version),
        ("Summary", project["description"]), ("License", project["license"]["text"]),
        ("Requires-Python", project["requires-python"]),
        *(("Requires-Dist", each) for each in project["dependencies"])]))
    (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: make_wheel.py\nRoot-Is-Purelib: false\n"
                                f"Tag: {python}-{python}-{platform}\n")
    subprocess.run([sys.executable, "-m", "wheel", "pack", "--dest-dir", out, stage], check=True)


if __name__ == "__main__":
    main()

"""What Scripts/release wrote, unpacked and run as it comes. Scripts/test-release prepares the bare root and Wine."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import BUILD, ROOT, error_db, noise, read, shell, write

VERSION = re.search(r"VERSION (\S+)\n    DESCRIPTION", (ROOT / "CMakeLists.txt").read_text())[1]
ARCHIVES = {"linux": f"faltung-{VERSION}-linux-x86_64.tar.gz", "windows": f"faltung-{VERSION}-windows-x86_64.zip"}
BINARIES = {"linux": ["faltung", "Faltung.vst3/Contents/x86_64-linux/Faltung.so", "Faltung.lv2/libFaltung.so",
                      "faltung-standalone"],
            "windows": ["faltung.exe", "Faltung.vst3/Contents/x86_64-win/Faltung.vst3", "faltung-standalone.exe"]}
BARE = BUILD / "root"


@pytest.fixture(scope="module", autouse=True)
def unpacked():
    """Both lie in the bare root, as /archives/linux and /archives/windows."""
    shutil.rmtree(BARE / "archives", ignore_errors=True)

    for system, name in ARCHIVES.items():
        shutil.unpack_archive(BUILD / "release" / name, BARE / "archives")
        (BARE / "archives" / name.removesuffix(".tar.gz").removesuffix(".zip")).rename(BARE / "archives" / system)


def command(system):
    return f"wine {BARE}/archives/windows/faltung.exe" if system == "windows" else f"{BARE}/archives/linux/faltung"


def host(system):
    if system == "linux":
        return f"FALTUNG_PLUGINS={BARE}/archives/linux {BUILD}/linux/Tests/plugin-tests"

    return f"FALTUNG_PLUGINS='Z:{BARE}/archives/windows' wine {BUILD}/windows/Tests/plugin-tests.exe"


@pytest.mark.parametrize("system", ARCHIVES)
def test_an_archive_is_whole(system):
    shell(f"cd {BUILD}/release && sha256sum -c {ARCHIVES[system]}.sha256")
    folder = BARE / "archives" / system
    page = (folder / "README.txt").read_text()

    for binary in BINARIES[system]:
        assert (folder / binary).is_file() and binary.split("/")[0] in page

    for name in ("sndfile flac vorbis ogg opus mpg123 lame soxr ebur128 mysofa highway fmt cli11 json fast-float "
                 "zlib png "
                 "jpeg inter juce gcc-runtime " + ("freetype" if system == "linux" else "mingw-w64 mimalloc")).split():
        assert "copyright" in (folder / "licenses" / f"{name}.txt").read_text(errors="replace").lower(), name

    assert shell(f"{command(system)} --version").stdout.startswith(f"faltung {VERSION} ")


@pytest.mark.parametrize("binary", BINARIES["linux"])
def test_linux_needs_only_the_glibc_that_its_page_names(binary):
    headers = shell(f"objdump -p {BARE}/archives/linux/{binary}").stdout
    allowed = {"libc.so.6", "libm.so.6", "ld-linux-x86-64.so.2"} | ({"libasound.so.2"} if "alone" in binary else set())
    stated = re.search(r"glibc 2\.(\d+)", (BARE / "archives/linux/README.txt").read_text())[1]
    assert set(re.findall(r"NEEDED +(\S+)", headers)) <= allowed
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers))) <= int(stated)


@pytest.mark.parametrize("binary", BINARIES["windows"])
def test_windows_needs_only_its_own_libraries(binary):
    own = ("advapi32 bcrypt comctl32 comdlg32 dxgi gdi32 imm32 kernel32 msvcrt ole32 oleaut32 psapi rpcrt4 shell32 "
           "shlwapi user32 version wininet winmm ws2_32 wsock32").split()
    headers = shell(f"x86_64-w64-mingw32-objdump -p {BARE}/archives/windows/{binary} | grep 'DLL Name'").stdout
    assert set(re.findall(r"(\S+)\.dll", headers.lower())) <= set(own)


def test_in_a_bare_root_the_command_runs_and_both_plugins_play():
    assert not re.search("sndfile|soxr|hwy|fmt|freetype|jpeg|png|x11|asound", shell(f"chroot {BARE} dpkg -l").stdout)
    work = BARE / "archives/work"
    x = write(work / "x.wav", noise(9000, 2))
    shutil.copy(BUILD / "linux/Tests/plugin-tests", work)
    shutil.copytree(ROOT / "Tests/Fixtures", f"{BARE}{ROOT}/Tests/Fixtures", dirs_exist_ok=True)

    shell(f"chroot {BARE} /archives/linux/faltung apply /archives/work/x.wav --gaussian 1 --radius 0 --bits 16 "
          "--dither none -o /archives/work/y.flac")
    assert np.array_equal(read(work / "y.flac"), x)

    # All but the test that opens the editor.
    done = shell(f"env -u DISPLAY FALTUNG_PLUGINS=/archives/linux chroot {BARE} /archives/work/plugin-tests "
                 "'[host]~*editor*' --durations yes")
    assert "The LV2 forgets" in done.stdout and "The VST3 is exact" in done.stdout


def test_the_linux_command_passes_the_tests_of_the_debian_build():
    Path("bin").symlink_to(BARE / "archives/linux")
    shell(f"cd {ROOT} && FALTUNG_BUILD={Path.cwd()} /usr/bin/python3 -B -m pytest -q Tests/Cli "
          "--ignore Tests/Cli/test_windows.py", env=os.environ)


@pytest.mark.parametrize("system", ARCHIVES)
@pytest.mark.parametrize("part", ["host", "plugin", "editor"])
def test_the_plugin_passes_its_tests(system, part):
    assert "All tests passed" in shell(f"{host(system)} '[{part}]'").stdout


def test_a_thread_that_made_an_instance_ends_after_the_plugin_is_unloaded():
    shell(f"wine {BUILD}/windows/bin/unload-plugin.exe 'Z:{BARE}/archives/windows/{BINARIES['windows'][1]}'")


def screenshot(system):
    """Of the VST3's editor, once its envelope is drawn. It is kept in the build folder too."""
    Path("seen").unlink(missing_ok=True)

    with subprocess.Popen(f"{host(system)} '[show-editor]'", shell=True, stdout=subprocess.DEVNULL) as shown:
        for _ in range(30):
            shell(f"ffmpeg -v error -y -f x11grab -draw_mouse 0 -video_size 1040x650 -i $DISPLAY -frames 1 "
                  f"{BUILD}/editor-{system}.png && ffmpeg -v error -y -i {BUILD}/editor-{system}.png -f rawvideo "
                  "-pix_fmt rgb24 shot")
            pixels = np.fromfile("shot", np.uint8).reshape(650, 1040, 3).astype(int)

            if (is_drawn := np.sum(pixels[130:410, 610:1010, 1] > pixels[130:410, 610:1010, 0] + 40) > 10000):
                break

        Path("seen").touch()

    assert is_drawn and shown.returncode == 0
    return pixels


def test_the_editor_has_its_plots_and_looks_the_same_on_both():
    differing = abs(screenshot("windows") - screenshot("linux")).max(axis=2) > 64
    print(f"{differing.mean():.2%} of the pixels differ")
    assert differing.mean() < 0.005


@pytest.mark.parametrize("saving, opening", [("linux", "windows"), ("windows", "linux")])
def test_a_project_opens_on_the_other_system_with_the_same_sound(saving, opening):
    shell(f"{host(saving)} '[save-projects]'")
    done = shell(f"{host(opening)} '[open-projects]'")
    print(done.stdout)
    assert "All tests passed" in done.stdout


@pytest.mark.parametrize("flags", ["--preset hall", "--preset concert-hall", "--preset vocal-plate",
                                   "--preset amp-spring", "--preset reverse", "--gaussian 800Hz --edge reflect",
                                   "--ir h.wav --stretch 120% --decay 70% --low-cut 80Hz --high-cut 9kHz --mix 40%",
                                   "--ir h.wav --min-phase --normalize peak", "--preset vocal --flatten 50%",
                                   "--ir h.wav --tail wrap --level -23LUFS", "--ir h.wav --tail -60dB --level -1dBTP"])
def test_both_commands_give_the_same_sound(flags):
    write("x.wav", noise(100000, 2))
    write("h.wav", noise(40000, 2, 1) * np.exp(-np.arange(40000) / 5000)[:, None], 44100)

    for system in ARCHIVES:
        shell(f"{command(system)} apply x.wav {flags} -o {system}.wav")

    print(f"{flags}: {error_db(read('windows.wav'), read('linux.wav')):.0f} dB")
    assert error_db(read("windows.wav"), read("linux.wav")) < -115

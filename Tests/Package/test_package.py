"""Faltung away from its checkout: installed, packaged and fetched."""

import shutil
from pathlib import Path

import pytest

from support import BUILD, ENVIRONMENT, IS_FULL, ROOT, noise, read, shell, write

needs_plugin = pytest.mark.skipif(not (BUILD / "plugins/Faltung.vst3/Contents").exists() or not shutil.which("dpkg"),
                                  reason="it needs the plugin, built on Debian or Ubuntu")


def consume(options):
    launcher = "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache" if shutil.which("ccache") else ""
    shell(f"cmake -S {ROOT}/Tests/Package/Consumer -B consumer -G Ninja {launcher} {options} && cmake --build consumer",
          env={**ENVIRONMENT, "CCACHE_BASEDIR": str(Path.cwd())})
    assert shell("consumer/consumer").stdout == "4 13 22 15 " * 2


def test_find_package_after_an_install():
    shell(f"cmake --install {BUILD} --prefix first && mv first moved")
    assert sorted(path.name for path in Path("moved/include").rglob("*.h")) == [
        "Convolve.h", "Kernel.h", "RealtimeConvolver.h", "faltung.h"]
    consume(f"-DCMAKE_PREFIX_PATH={Path.cwd()}/moved")


@pytest.mark.skipif(not IS_FULL, reason="it builds the engine again, so it needs FALTUNG_FULL_TESTS")
def test_fetch_content_builds_the_engine_alone():
    for name in ["Source", "cmake"]:
        shutil.copytree(ROOT / name, f"repository/{name}")

    shell(f"cd repository && cp {ROOT}/CMakeLists.txt . && git init -qb main && git add . && "
          "git -c user.name=test -c user.email=test@example.invalid commit -qm test")
    consume(f"-DFALTUNG_URL=file://{Path.cwd()}/repository")
    assert [path.name for path in Path("consumer").rglob("*.a")] == ["libfaltung.a"]
    assert "JUCE_DIR" not in Path("consumer/CMakeCache.txt").read_text()


@needs_plugin
def test_the_debian_package():
    shell(f"cpack -G DEB --config {BUILD}/CPackConfig.cmake -B . && dpkg -x faltung_*.deb root")
    depends = shell("dpkg -f faltung_*.deb Depends").stdout
    assert all(name in depends for name in ("libsndfile1", "libsoxr0", "libhwy", "libfreetype6", "libx11-6"))

    for name in ["lib/vst3/Faltung.vst3", "lib/lv2/Faltung.lv2/manifest.ttl", "bin/faltung-standalone",
                 "share/icons/hicolor/scalable/apps/faltung.svg", "include/faltung/faltung.h"]:
        assert Path("root/usr", name).exists(), name

    write("x.wav", noise(1000))
    shell("root/usr/bin/faltung apply x.wav --preset hall -o y.wav")
    assert len(read("y.wav")) > 100000
    assert "--on-clip" in shell("man -l root/usr/share/man/man1/faltung.1.gz").stdout
    shell("desktop-file-validate root/usr/share/applications/faltung.desktop")
    consume(f"-DCMAKE_PREFIX_PATH={Path.cwd()}/root/usr")

    for line, expected in [("faltung ap", "apply"), ("faltung apply --on-c", "--on-clip"),
                           ("faltung apply --edge mi", "mirror"), ("faltung info --preset ha", "hall")]:
        assert shell(f". root/usr/share/bash-completion/completions/faltung; COMP_WORDS=({line}); "
                     f"COMP_CWORD={line.count(' ')}; _faltung; echo ${{COMPREPLY[@]}}").stdout.split() == [expected]


@needs_plugin
def test_the_plugins_install_for_one_user_and_export_only_their_entry_points():
    shell(f"cmake -DPLUGINS={BUILD}/plugins -P {ROOT}/cmake/InstallForUser.cmake",
          env={**ENVIRONMENT, "HOME": str(Path.cwd())})

    for pattern, names in [(".vst3/Faltung.vst3/Contents/*/Faltung.so", "GetPluginFactory ModuleEntry ModuleExit"),
                           (".lv2/Faltung.lv2/libFaltung.so", "lv2_descriptor lv2ui_descriptor")]:
        assert shell(f"nm -D --defined-only -j {pattern}").stdout.split() == names.split()

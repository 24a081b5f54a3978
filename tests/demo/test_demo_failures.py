"""Whatever goes wrong gets one line and a non-zero exit, and harms no file."""
import os
import resource
import signal
import subprocess

import pytest

from demo_support import COMMAND, ENVIRONMENT, contents, demo, record, record_long


@pytest.fixture
def folder(tmp_path):
    record(tmp_path / "in.wav", frames=150000)
    (tmp_path / "out.wav").write_bytes(b"an earlier take")
    return tmp_path


def refused(folder, cause, *words, **options):
    before = contents(folder)
    result = demo(folder, *words, **options)
    assert result.returncode == 1
    assert len(result.stderr.splitlines()) == 1 and cause in result.stderr
    assert result.stdout == ""
    assert contents(folder) == before


def cut_flac(path):
    record(path, frames=150000, format="FLAC")
    os.truncate(path, path.stat().st_size * 3 // 4)


@pytest.mark.parametrize("make, cause", [
    (lambda path: None, "No such file"),
    (lambda path: path.write_text("Tune down to E flat.\n"), "not a WAV"),
    (lambda path: path.write_text("Tune down to E flat.\n" * 200, "utf-16"), "not a WAV"),
    (lambda path: path.touch(), "empty"),
    (lambda path: record(path, frames=0), "empty"),
    (lambda path: path.mkdir(), "folder"),
    (os.mkfifo, "pipe"),
    (lambda path: record(path, channels=6), "6 channels"),
    (lambda path: record(path, rate=7999), "7999 Hz"),
    (lambda path: record(path, rate=384001), "384001 Hz"),
    (cut_flac, "damaged"),
], ids=["missing", "text", "utf-16", "no-bytes", "no-frames", "folder", "pipe", "surround", "slow", "fast", "cut"])
def test_bad_input(folder, make, cause):
    make(folder / "bad.wav")
    refused(folder, cause, "bad.wav", "out.wav")


@pytest.mark.parametrize("words, cause", [
    (["out.wav", "drive=1\n1"], "no number"),
    (["out.wav", "preset=metal"], "Blues Rhythm"),
    (["nowhere/out.wav"], "No such file"),
    (["out.mp3"], ".flac"),
    (["."], "folder"),
    (["x" * 300 + ".wav"], "too long"),
], ids=["value", "preset", "no-folder", "format", "folder", "long-name"])
def test_bad_words(folder, words, cause):
    refused(folder, cause, "in.wav", *words)


@pytest.mark.parametrize("source, target", [
    ("in.wav", "in.wav"), ("in.wav", "soft.wav"), ("soft.wav", "in.wav"), ("in.wav", "hard.wav"),
    ("in.wav", "here/in.wav"), ("in.wav", "nowhere/../in.wav"),
])
def test_out_is_in(folder, source, target):
    (folder / "soft.wav").symlink_to("in.wav")
    (folder / "hard.wav").hardlink_to(folder / "in.wav")
    (folder / "here").symlink_to(".")
    refused(folder, "same file", source, target)


def test_out_is_a_pipe(folder):
    os.mkfifo(folder / "pipe.wav")
    refused(folder, "no ordinary file", "in.wav", "pipe.wav")


@pytest.mark.parametrize("out", ["out.wav", "out.flac"])
def test_no_room_for_the_last_byte(folder, out):
    assert demo(folder, "in.wav", out).returncode == 0
    room = [(folder / out).stat().st_size - 1] * 2
    refused(folder, "too large", "in.wav", out, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room))


@pytest.mark.parametrize("script, cause", [
    ("echo 'out of order' >&2; exit 3", "out of order"),
    ("kill -SEGV $$", "Segmentation fault"),
    ("head -c 1000 >/dev/null", "stopped after"),
])
def test_the_host_fails(folder, script, cause):
    (folder / "lv2file").write_text(f"#!/bin/sh\nulimit -c 0\n{script}\n")
    (folder / "lv2file").chmod(0o755)
    refused(folder, cause, "in.wav", "out.wav", env=ENVIRONMENT | {"PATH": f"{folder}:{os.environ['PATH']}"})


@pytest.mark.parametrize("send, stop", [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_interruption(folder, send, stop):
    record_long(folder / "in.wav", minutes=4)
    before = contents(folder)
    with subprocess.Popen([*COMMAND, "in.wav", "out.wav"], cwd=folder, env=ENVIRONMENT, stderr=subprocess.PIPE,
                          text=True, process_group=0,
                          preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL)) as process:
        assert "%" in process.stderr.readline()
        send(process.pid, stop)
        said = [line for line in process.stderr if "%" not in line]
    assert process.returncode == -stop
    assert len(said) == 1 and "interrupted" in said[0]
    assert contents(folder) == before

# SPDX-License-Identifier: MIT
"""What pipsim makes of sizes, pixel formats, colours and shapes."""
import subprocess

import numpy as np
import pytest
from support.video import (
    Frame,
    Y4mStream,
    changed_box,
    ffmpeg,
    flat,
    pipsim,
    read_y4m,
    render,
    write_y4m,
)

# The inset at the reference settings, as parts of the frame, with a little to spare.
INSET = (0.23, 0.10, 0.53, 0.40)


def lavfi(path, graph, *options, frames=2):
    ffmpeg("-f", "lavfi", "-i", graph, "-frames:v", frames, "-strict", -1, *options, path)
    return path


def noise(path, size, pixels, *options):
    graph = f"testsrc=s={size}:r=30000/1001,format=yuv444p,noise=alls=80:allf=t,format={pixels}"
    return lavfi(path, graph, *options)


def assert_only_inset_differs(before, after):
    assert before.shape == after.shape
    rows, columns = np.nonzero(before != after)[:2]
    height, width = before.shape[:2]
    assert len(rows) > 0.04 * width * height
    assert INSET[0] * width - 1 <= columns.min() and columns.max() <= INSET[2] * width
    assert INSET[1] * height - 1 <= rows.min() and rows.max() <= INSET[3] * height


def pixels_of(path, pixels, shape, dtype="u1"):
    raw = ffmpeg("-i", path, "-frames:v", 1, "-f", "rawvideo", "-pix_fmt", pixels, "-")
    return np.frombuffer(raw, dtype).reshape(shape)


@pytest.mark.parametrize(
    "size, pixels",
    [
        ("720x480", "yuv420p"),
        ("1280x720", "yuv422p10le"),
        ("321x243", "yuv420p"),
        ("320x240", "yuvj444p"),
        ("320x240", "yuv411p"),
        ("320x240", "yuv444p16le"),
        ("320x240", "gray"),
    ],
)
def test_y4m_main_passes_bit_for_bit_outside_the_inset(tmp_path, size, pixels):
    main, out = noise(tmp_path / "m.y4m", size, pixels), tmp_path / "o.y4m"
    pipsim("--main", main, "--out", out)
    for before, after in zip(read_y4m(main), read_y4m(out), strict=True):
        for plane_before, plane_after in zip(before.planes(), after.planes()):
            if plane_before.size:
                assert_only_inset_differs(plane_before, plane_after)
    with open(main, "rb") as a, open(out, "rb") as b:
        wanted = {word for word in Y4mStream(a).header if not word.startswith("XYSCSS")}
        assert wanted <= set(Y4mStream(b).header)


@pytest.mark.parametrize(
    "stored, compared, channels, dtype, sink",
    [
        ("rgb24", "rgb24", 3, "u1", "png"),
        ("rgba", "rgb24", 3, "u1", "mkv"),
        ("pal8", "rgb24", 3, "u1", "png"),
        ("rgb48be", "rgb48le", 3, "<u2", "png"),
        ("gray16be", "gray16le", 1, "<u2", "mkv"),
    ],
)
def test_still_passes_bit_for_bit(tmp_path, stored, compared, channels, dtype, sink):
    main = lavfi(tmp_path / "m.png", f"testsrc=s=161x121,format={stored}", frames=1)
    out = tmp_path / f"o.{sink}"
    pipsim("--main", main, "--sub", "pattern:sunset", "--frames", 2, "--out", out)
    before, after = (pixels_of(f, compared, (121, 161, channels), dtype) for f in (main, out))
    assert_only_inset_differs(before, after)


def test_deep_video_stays_exact_from_matroska_to_matroska(tmp_path):
    main = noise(tmp_path / "m.mkv", "320x240", "yuv420p10le", "-c:v", "ffv1")
    pipsim("--main", main, "--out", tmp_path / "o.mkv")
    before, after = (
        pixels_of(f, "yuv420p10le", (360, 320), "<u2")[:240] for f in (main, tmp_path / "o.mkv")
    )
    assert_only_inset_differs(before, after)


def test_no_sources_give_a_moving_picture_with_a_moving_inset():
    frames = render(frames=12)
    assert frames[0].y.shape == (480, 720)
    assert (frames[5].y[240:] != frames[11].y[240:]).mean() > 0.1
    inset = np.s_[60:180, 180:370]
    assert (np.abs(frames[5].y[inset].astype(int) - frames[11].y[inset]) > 50).mean() > 0.02


def test_each_pattern_is_its_own_picture():
    names = pipsim("--help").stdout.split("with one of ")[1].splitlines()[0].split(", ")
    pictures = {
        render("--chip", "none", "--main", f"pattern:{name}", "--size", "91x61", frames=1)[0]
        .tobytes()
        for name in names
    }
    assert len(pictures) == len(names) >= 7


def test_bars_have_the_standard_codes():
    frame = render("--chip", "none", "--main", "pattern:bars", frames=1)[0]
    codes = [frame.mean(90 * bar + 10, 0, 90 * bar + 80, 480) for bar in range(8)]
    assert codes == [
        (235, 128, 128), (162, 44, 142), (131, 156, 44), (112, 72, 58),
        (84, 184, 198), (65, 100, 212), (35, 212, 114), (16, 128, 128),
    ]  # fmt: skip


@pytest.mark.parametrize("size", [(720, 480), (1280, 720), (33, 17)])
def test_a_colour_comes_out_as_it_was_named(tmp_path, size):
    out = tmp_path / "o.png"
    pipsim("--chip=none", "--main=color:C04020", "--size=%dx%d" % size, "--frames=1", "--out", out)
    picture = pixels_of(out, "rgb24", (size[1], size[0], 3))
    assert np.abs(picture - np.array([0xC0, 0x40, 0x20])).max() <= 1


def inset_colour(sub, *options):
    return render("--main", "color:000000", "--sub", sub, *options)[-1].mean(240, 100, 300, 140)


@pytest.mark.parametrize(
    "name, conversion, tags",
    [
        ("s.mkv", "out_color_matrix=bt709,format=yuv420p", "-colorspace bt709 -c:v ffv1"),
        ("s.mkv", "out_color_matrix=bt2020,format=yuv444p10", "-colorspace bt2020nc -c:v ffv1"),
        ("s.y4m", "1280:720:out_color_matrix=bt709,format=yuv420p", ""),
        ("s.y4m", "720:480:out_range=pc,format=yuv420p,setsar=1", "-color_range pc"),
        ("s.jpg", "1280:720,format=yuvj422p", ""),
        ("s.png", "320:240,format=rgba", ""),
    ],
)
def test_inset_has_one_colour_whatever_the_matrix_and_range(tmp_path, name, conversion, tags):
    graph = f"color=0x30c040:s=320x240:r=1,format=rgb24,scale={conversion}"
    sub = lavfi(tmp_path / name, graph, *tags.split(), frames=1)
    assert inset_colour(sub) == pytest.approx(inset_colour("color:30c040"), abs=3)


def shape_in_inset(sub, *options):
    """Width over height of a white sub-picture, as the output shows it."""
    scene = ("--main", "color:000000", "--set", "pip_frame=0", "--sub", sub, *options)
    frame = render(*scene)[-1]
    left, top, right, bottom = changed_box(frame, flat(16, size=frame.y.shape[::-1]), 100)
    return (right - left) / (bottom - top)


@pytest.mark.parametrize("output", ["720x480", "1280x720", "480x640"])
def test_sub_keeps_its_shape(tmp_path, output):
    # A square that lies well inside what the chip captures.
    wide = flat(16, size=(640, 240))
    wide.y[40:200, 240:400] = 235
    anamorphic = flat(16, size=(120, 480))
    anamorphic.y[160:320, 20:100] = 235
    for frame, tags in (wide, "A1:1"), (anamorphic, "A2:1"):
        sub = write_y4m(tmp_path / "s.y4m", [frame], rate="1:1", tags=tags)
        assert shape_in_inset(sub, "--size", output) == pytest.approx(1, abs=0.1)


def test_patterns_fill_the_raster_at_any_output_shape():
    assert shape_in_inset("color:ffffff", "--size", "1200x300") == pytest.approx(4, rel=0.05)


def test_size_fits_the_main_picture_between_bars(tmp_path):
    main = write_y4m(tmp_path / "m.y4m", [flat(200, size=(100, 100))])
    frame = render("--chip", "none", "--main", main, "--size", "320x160", frames=None)[0]
    assert changed_box(frame, flat(16, size=(320, 160))) == (80, 0, 240, 160)
    assert frame.mean(80, 0, 240, 160) == pytest.approx((200, 128, 128), abs=1)


@pytest.mark.parametrize("degrees, pixels", [(90, "yuv420p"), (180, "yuv420p"), (270, "yuv422p")])
def test_rotation_is_undone_as_ffmpeg_does(tmp_path, degrees, pixels):
    plain = lavfi(tmp_path / "plain.mp4", f"testsrc=s=96x64:r=30,format={pixels}")
    main = tmp_path / "m.mp4"
    try:
        ffmpeg("-display_rotation", degrees, "-i", plain, "-c", "copy", main)
    except subprocess.CalledProcessError:  # before FFmpeg 6
        ffmpeg("-i", plain, "-c", "copy", "-metadata:s:v", f"rotate={degrees}", main)
    ffmpeg("-i", main, tmp_path / "wanted.y4m")
    frame = render("--chip", "none", "--main", main, frames=1)[0]
    assert frame.y.shape == ((64, 96) if degrees == 180 else (96, 64))
    assert np.array_equal(frame.y, read_y4m(tmp_path / "wanted.y4m")[0].y)


def test_a_repeated_main_frame_keeps_no_trace_of_an_earlier_inset(tmp_path):
    # The pre-amp changes every pixel, so drawing twice on one frame would show.
    main = write_y4m(tmp_path / "m.y4m", [flat(200, size=(64, 48))] * 2, rate="10:1")
    for size in "64x48", "128x96":
        dimmed = ("--chip", "none", "--preamp", "m61311", "--set", "contrast=100", "--size", size)
        frames = render("--main", main, *dimmed, frames=None)
        assert len(frames) == 6 and frames[0].y.max() < 190
        assert all(frame == frames[0] for frame in frames)


def test_main_none_is_black_and_osd_is_drawn_where_it_is_opaque(tmp_path):
    rgba = np.full((48, 72, 4), (255, 255, 255, 0), np.uint8)
    rgba[24:36, 36:54, 3] = 255
    osd = tmp_path / "osd.pam"
    header = b"P7\nWIDTH 72\nHEIGHT 48\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
    osd.write_bytes(header + rgba.tobytes())
    scene = ("--main", "none", "--set", "pip_enable=0")
    assert render(*scene, frames=1) == [flat(16)]
    shown = render(*scene, "--osd", osd, "--preamp", "m61311", frames=1)[0]
    assert changed_box(shown, flat(16), 20) == (360, 240, 540, 360)


def test_8k_passes():
    frame: Frame = render("--main", "color:000000", "--size", "8192x4320", frames=1)[0]
    assert frame.y.shape == (4320, 8192)
    assert frame.y[:2160].max() > 100 and frame.y[2160:].max() == 16

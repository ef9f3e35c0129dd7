import io
import json

import numpy as np
import pytest

# With the plane of the first two axes, this one shares a line and makes an angle of 45°.
PLANE = np.array([[1.5, 0], [0, 0.5], [0, -0.5]])
RATE = 0.5  # at γ = 1/2


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.fixture
def run(carpa, tmp_path):
    def with_basis(content, *options, x="1 0\n0 1\n0 0\n", command=("rate", "--gamma", "0.5")):
        (tmp_path / "x.txt").write_text(x)
        (tmp_path / "y").write_bytes(content.encode() if isinstance(content, str) else content)
        return carpa(*command, "--basis-x", tmp_path / "x.txt", "--basis-y", tmp_path / "y", *options)

    return with_basis


@pytest.mark.parametrize(
    "content",
    [
        npy(PLANE),
        "1.5,0\n0,0.5\n0,-0.5",
        "\ufeffu,v\r\n1.5, 0\r\n\r\n0, .5\r\n0, -5e-1\r\n,\r\n",
        "1,5;0;\n0;0,5;\n0;-0,5;\n",
        '"1,5","0"\n"0","0,5"\n"0","-0,5"\n',
        "1.5\t0\n0\t0.5\n0\t-0.5\n".encode("utf-16"),
        "# größe\n  3/2   0\n  0   1/2\n  0  -1/2\n".encode("cp1252"),
    ],
)
def test_forms_of_one_basis(run, content):
    result = json.loads(run(content, "--format", "json").out)
    assert result["dims"] == [3, 2, 2]
    assert result["angles"] == pytest.approx([0, np.pi / 4])
    assert result["rate"] == pytest.approx(RATE)


def test_vectors_in_rows_must_be_declared(run):
    rows = {"content": "1.5,0,0\n0,0.5,-0.5\n", "x": "1,0,0\n0,1,0\n"}
    assert "--vectors rows" in run(**rows).err
    assert "intersection 1, space 3" in run(rows["content"], "--vectors", "rows", x=rows["x"]).out


def test_a_rounded_zero_angle_is_pointed_out(run):
    lines = {"content": "0.333333\n1\n", "x": "1\n3\n"}
    assert "--zero-below" in run(**lines).err
    assert "intersection 1" in run(lines["content"], "--zero-below", "1e-6rad", x=lines["x"]).out


def test_tune_takes_files_but_does_not_certify_them(run):
    assert "45deg" in run(npy(PLANE), command=["tune"]).out
    refused = run(npy(PLANE), "--certify", command=["tune", "--theta=1", "--eta=1", "--mu=1"])
    assert refused.status == 2 and "exact --angles" in refused.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no numbers"),
        ("1,0\n0,x\n0,1", "line 2: 'x'"),
        ("nan\n1\n0\n1", "line 1: 'nan'"),
        ("1,0\n,1\n0,1", "line 2: ''"),
        ("1,0\n0\n0,1", "line 2: 1 numbers"),
        ("1,0\n#DIV/0!,1\n0,1\n1,1", "line 2: '#DIV/0!'"),
        ("1\n0", "have 3 entries"),
        (b"PK\x03\x04\x00\x00", "neither"),
        (npy(PLANE)[:-9], "not a .npy file"),
        (npy(PLANE.astype(object)), "not a .npy file"),
        (npy(PLANE * 1j), "real numbers"),
        (npy(np.zeros((3, 1, 1))), "shape (3, 1, 1)"),
    ],
)
def test_bad_files_get_one_line(run, content, message):
    done = run(content)
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert message in done.err

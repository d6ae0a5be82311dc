import pytest

import fwlib


@pytest.fixture
def read_texts(tmp_path):
    """Saves each text or bytes as a file, and reads them as one model."""

    def read(*texts, **options):
        paths = [tmp_path / name for name in ("groups.csv", "diet.csv", "more.csv", "most.csv")]
        for path, text in zip(paths, texts, strict=False):
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return fwlib.read(*paths[: min(2, len(texts))], extra=paths[2 : len(texts)], **options)

    return read

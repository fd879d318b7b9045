"""Makes the embeddings for the `vectors` suite, once: WordNet's glosses under all-MiniLM-L6-v2.

    pip install huggingface_hub numpy onnxruntime 'tokenizers==0.22.*'
    python3 embed_glosses.py /usr/share/wordnet OUTPUT

OUTPUT gets 384 little-endian `f32` for each distinct gloss, in a seeded random order. Each vector has length 1.
"""

import random
import sys
from pathlib import Path

import numpy
import onnxruntime
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

# The ONNX export of sentence-transformers/all-MiniLM-L6-v2.
MODEL = "Xenova/all-MiniLM-L6-v2"
COUNT = 101_000
BATCH = 64


def read_glosses(wordnet: Path) -> list[str]:
    files = (wordnet / f"data.{kind}" for kind in ("noun", "verb", "adj", "adv"))
    lines = (line for file in files for line in file.read_text().splitlines() if not line.startswith(" "))
    # The examples come after the definition, in quotes.
    glosses = sorted({line.split(" | ", 1)[1].split('"')[0].strip("; ") for line in lines})
    return random.Random(17).sample(glosses, COUNT)


def embed(texts: list[str]) -> numpy.ndarray:
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.enable_padding()
    model = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model.onnx"))
    vectors = numpy.zeros((len(texts), 384), dtype="<f4")
    # Texts of like length need little padding.
    lengths = [len(tokenizer.encode(text)) for text in texts]
    order = sorted(range(len(texts)), key=lengths.__getitem__)
    for start in range(0, len(order), BATCH):
        places = order[start : start + BATCH]
        tokens = tokenizer.encode_batch([texts[place] for place in places])
        ids, mask = numpy.array([row.ids for row in tokens]), numpy.array([row.attention_mask for row in tokens])
        states = model.run(None, {"input_ids": ids, "attention_mask": mask, "token_type_ids": 0 * ids})[0]
        sums = (states * mask[:, :, None]).sum(axis=1)
        vectors[places] = sums / numpy.linalg.norm(sums, axis=1, keepdims=True)
    return vectors


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    output = Path(sys.argv[2])
    output.parent.mkdir(parents=True, exist_ok=True)
    embed(read_glosses(Path(sys.argv[1]))).tofile(output)

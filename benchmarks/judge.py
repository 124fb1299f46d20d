"""Prints Audiobox Aesthetics' rating of enjoyment for each file. It runs in an environment of its own."""

import sys

import soundfile
import soxr
import torch
from audiobox_aesthetics.model.aes import AesMultiOutput

MODEL_RATE, LEVEL = 16_000, 0.1
FROM_SECOND, TO_SECOND, STRETCHES = 4, 24, 2


def enjoyment(model, path):
    stereo, rate = soundfile.read(path, dtype="float32")
    heard = torch.from_numpy(soxr.resample(stereo.mean(axis=1), rate, MODEL_RATE))
    heard = (heard * LEVEL / heard.std()).clamp(-1, 1)
    batch = heard[FROM_SECOND * MODEL_RATE : TO_SECOND * MODEL_RATE].reshape(STRETCHES, 1, -1)
    score = model({"wav": batch, "mask": batch.new_ones(batch.shape, dtype=torch.bool)})["CE"].mean()
    scale = model.target_transform["CE"]
    return scale["mean"] + scale["std"] * score.item()


if __name__ == "__main__":
    audiobox = AesMultiOutput.from_pretrained("facebook/audiobox-aesthetics").eval()
    with torch.inference_mode():
        for name in sys.argv[1:]:
            print(enjoyment(audiobox, name), flush=True)

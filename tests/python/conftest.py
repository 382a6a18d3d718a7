import os
import random

import pytest

SEED = int(os.environ.get("SUNZI_TEST_SEED", "1"))


def pytest_report_header():
    return f"seed: {SEED}"


class Draws(random.Random):
    def integer(self, bits):
        """Of either sign and at most that many bits; half of them are long runs of ones and zeros."""
        x = self.getrandbits(bits)
        if self.random() < 0.5:
            x = 0
            for _ in range(self.randrange(1, 6)):
                x ^= (1 << self.randint(0, bits)) - 1
        return self.choice([x, -x])

    def integers(self, count, bits):
        return [self.integer(bits) for _ in range(count)]


@pytest.fixture
def draw(request):
    return Draws(f"{SEED} {request.node.name}")

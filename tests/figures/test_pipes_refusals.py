"""Chapter 16's explorers give a reason, and no chart, for a soil that cannot exist."""

import math

import pytest

from siphonlib.figures import pipes as figures


@pytest.mark.parametrize("soil", [-1, math.nan])
@pytest.mark.parametrize(
    "explorer", [figures.squashed_pipe, figures.buckled_pipe, figures.choosing_a_pipe]
)
def test_an_impossible_soil_modulus_is_refused(explorer, soil):
    chart = explorer().chart(soil=soil)
    assert not chart.panels and "soil_modulus is" in chart.note

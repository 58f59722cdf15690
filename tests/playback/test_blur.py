import numpy as np
import pytest

from sbviz.playback.moment.blur import Exposure


def test_the_exposure_of_a_block_that_glides_and_of_one_that_slips_once():
    times = np.array([-1.0, 0.0, 1.0])  # which weigh 1/4, 1/2 and 1/4
    places = np.array([[4.0, 20.0], [10.0, 20.0], [16.0, 12.0]])
    slips = np.array([[0.0, 0.0], [0.0, 0.0], [0.0, -8.0]])
    exposure = Exposure.of(places, slips, times, reach=2)
    assert exposure.positions == pytest.approx([10, 18])
    assert exposure.velocities == pytest.approx([6, -4])
    assert exposure.spread == pytest.approx([18**0.5, 12**0.5])
    assert exposure.slipping == pytest.approx([0, 0.25])
    assert exposure.slip == pytest.approx([0, -8])

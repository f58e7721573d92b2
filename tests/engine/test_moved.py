from importlib import import_module

import pytest

from engine.moved import MOVED


@pytest.mark.parametrize("old", MOVED)
def test_a_released_name_gives_the_module_in_its_new_place(old):
    assert import_module(old) is import_module(MOVED[old])

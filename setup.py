"""Reads the version and the requirements from settings.ini, their one source."""

from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

parser = ConfigParser()
parser.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
settings = parser["DEFAULT"]

setup(
    version=settings["version"],
    # `manual` serves the guides and the site, which are built in a checkout.
    packages=find_packages(include=["uldm_nyquist*"], exclude=["uldm_nyquist.manual"]),
    install_requires=settings["requirements"].split(),
    extras_require={
        key.removesuffix("_requirements"): value.split()
        for key, value in settings.items()
        if key.endswith("_requirements")
    },
)

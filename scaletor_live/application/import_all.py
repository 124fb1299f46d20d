"""Imports all of the instrument. The build runs it, to find anything that has been left out."""

import importlib
import pkgutil

import scaletor_controllers
import scaletor_engine
import scaletor_live

if __name__ == "__main__":
    for package in (scaletor_engine, scaletor_controllers, scaletor_live):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    importlib.import_module("mtsespy")

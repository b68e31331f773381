# conda env create -f environment.yml. The requirements themselves are in pyproject.toml.
name: thermo-course
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --editable .[test]

# conda env create -f environment.yml, from the root of a checkout.
name: firstprint
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - -r requirements.lock
      - -e .

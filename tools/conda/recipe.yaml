# rattler-build build --recipe tools/conda/recipe.yaml --channel conda-forge --output-dir /tmp/conda
package:
  name: scriplus
  version: "0.1.0"

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script: ${{ PYTHON }} -m pip install --no-deps --no-build-isolation .
  python:
    entry_points:
      - scriplus-draw = scriplus.cli:main

requirements:
  build:
    - ${{ compiler('c') }}
    - make
  host:
    - python >=3.11
    - pip
    # These hold Python to a version for which they exist.
    - h5py
    - matplotlib-base
    - libgomp
    - openmpi
    - hdf5 * mpi_openmpi_*
    - gsl
    - muparser
    - yaml
    - zlib
  run:
    - python
    - libgomp
    - h5py >=3.5
    - matplotlib-base >=3.6
    - numpy >=1.21

tests:
  - script:
      - scriplus run $PREFIX/share/scriplus/campaigns/thesis_gauge_waves.yaml -o waves.h5
      - scriplus plot waves.h5 profiles
      - >-
        python -c "import scriplus;
        scriplus.run({'parameters': {'profile': 'exp(-R^2)', 'amplitude': 0.01}}, check=True)"

about:
  summary: Parameter studies of spherical gravity with matter, on hyperboloidal slices
  license: MIT
  license_file: LICENSE

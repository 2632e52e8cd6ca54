# All that scriplus needs, with no root and no library of the system:
#   micromamba create -f environment.yml && micromamba activate scriplus
#   pip install .
name: scriplus
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The engine.
  - c-compiler
  - make
  - openmpi
  - hdf5=*=mpi_openmpi_*
  - gsl
  - muparser
  - yaml
  - zlib
  # The package.
  - python>=3.11
  - pip
  - h5py
  - matplotlib-base
  - numpy
  # The examples, and a kernel for notebooks.
  - pandas
  - scipy
  - ipykernel

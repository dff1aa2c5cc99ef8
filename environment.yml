# For conda users: conda env create -f environment.yml, then pip install . in that environment.
# conda supplies Python and Pango. The rest repeats pyproject.toml, and a test keeps it in step.
name: panelsae
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pango
  - pip
  - pip:
      - babel>=2.16
      - dbfread>=2.0.7
      - font-source-sans-pro==0.0.1
      - font-source-serif-pro==0.0.1
      - fonttools>=4.60
      - formulaic>=1.2
      - jinja2>=3.1.6
      - markupsafe>=3
      - matplotlib>=3.11
      - numpy>=2.2
      - pandas>=3.0
      - pandera>=0.29
      - prov>=2.5
      - pyarrow>=20
      - pydantic>=2.14
      - pyogrio>=0.11
      - pyproj>=3.7
      - pyreadstat>=1.3.4
      - python-calamine>=0.5
      - pyyaml>=6.0.2
      - rich>=14
      - scipy>=1.15
      - shapely>=2.1
      - snakemake>=9.27,<10
      - threadpoolctl>=3.5
      - typer>=0.20
      - weasyprint>=70
      - xlsxwriter>=3.2

format: jb-book
root: chapters/intro
parts:
  - caption: Before you start
    chapters:
      - file: chapters/primer
  - caption: The papers
    chapters:
      - file: chapters/resilience/question
        sections:
          - file: chapters/resilience/shuffles
          - file: chapters/resilience/loops
          - file: chapters/resilience/three_species
          - file: chapters/resilience/real_webs
          - file: chapters/resilience/verdicts
          - file: chapters/resilience/exercises
  - caption: Reference
    chapters:
      - file: chapters/reference/data
      - file: chapters/reference/api
      - file: chapters/reference/speed
      - file: chapters/reference/contributing
      - file: chapters/reference/bibliography

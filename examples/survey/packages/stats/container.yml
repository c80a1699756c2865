name: stats
version: 1.0.0
kind: ecu
files: [stats.sh]
entrypoint:
  kind: task
  exec: stats.sh

actions:
  highest:
    description: The highest of the levels in a dataset.
    command:
      args: [highest]
    input:
      - {name: levels, type: IntermediateResult}
    output:
      - {name: level, type: integer}

  above:
    description: A new dataset, of the levels above a mark.
    command:
      args: [above]
    input:
      - {name: levels, type: IntermediateResult}
      - {name: mark, type: integer}
    output:
      - {name: kept, type: IntermediateResult}

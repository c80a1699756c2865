name: river
description: The level of a river on five days, in centimetres.
access: !file
  path: ./levels

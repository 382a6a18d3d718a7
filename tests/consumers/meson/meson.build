# A user's project, with sunzi as a subproject. The test adds the source and subprojects/sunzi.wrap.
project('consumer', 'c')
executable('round_trip', 'round_trip.c', dependencies: dependency('sunzi', version: '>=1.0'))

showSummary();
showHistogram();
showWeights();
restoreVerdicts();
showPairs();
showPersons();

showSummary();
showHistogram();
restoreVerdicts();
showPairs();
showPersons();

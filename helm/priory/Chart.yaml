apiVersion: v2
name: priory
description: Empirical Bayes priors and patient-specific treatment success rates
type: application
version: 0.1.0
appVersion: "0.1.0"

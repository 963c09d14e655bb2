image:
  # Required: where you pushed the image that the Dockerfile builds.
  repository: ""
  # Empty: the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

database:
  # Required, as in jdbc:postgresql://db:5432/priory?sslmode=verify-full&sslrootcert=/etc/priory/ca.pem
  url: ""
  username: priory
  # Of each pod, which opens one more connection to watch the database.
  poolSize: 16

secrets:
  # A Secret of yours with the keys admin-key and database-password.
  existingSecret: ""
  # Or both of these, from which the chart makes one. Helm then keeps them in its release, too.
  adminKey: ""
  databasePassword: ""

oidc:
  issuer: ""
  audience: ""

# ecs, logstash or gelf; empty for text.
logFormat: ecs
# The heap is a share of the memory limit.
javaOptions: -XX:MaxRAMPercentage=70

# For all pods, as Kubernetes writes them: further settings, and files such as a CA or a CDS client's keys.
extraEnv: []
extraVolumes: []
extraVolumeMounts: []

api:
  # Without autoscaling.
  replicas: 2
  autoscaling:
    enabled: true
    minReplicas: 2
    maxReplicas: 4
    targetCpuPercent: 70
    scaleDownAfterSeconds: 300
    extraMetrics: []
  disruptionBudget:
    enabled: true
    maxUnavailable: 1
  resources:
    requests: {cpu: "1", memory: 2Gi}
    limits: {cpu: "2", memory: 2Gi}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

worker:
  replicas: 1
  autoscaling:
    enabled: true
    minReplicas: 1
    maxReplicas: 4
    targetCpuPercent: 70
    # A fit has no checkpoints, and starts anew when its pod is taken away.
    scaleDownAfterSeconds: 900
    extraMetrics: []
  disruptionBudget:
    enabled: true
    maxUnavailable: 1
  # A worker uses as many threads as its CPU limit.
  resources:
    requests: {cpu: "2", memory: 4Gi}
    limits: {cpu: "2", memory: 4Gi}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

service:
  type: ClusterIP
  port: 80

ingress:
  enabled: false
  className: ""
  # Also the address in cards' links and in the sign-in's redirect.
  host: ""
  # Required with an ingress, as keys and patients' data pass through it.
  tlsSecret: ""
  annotations: {}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}

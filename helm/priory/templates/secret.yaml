{{- with .Values.secrets }}
{{- if not .existingSecret }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "priory.name" $ }}
  labels:
    {{- include "priory.labels" $ | nindent 4 }}
type: Opaque
data:
  admin-key: {{ required "set secrets.existingSecret, or else secrets.adminKey" .adminKey | b64enc | quote }}
  database-password: {{ required "set secrets.existingSecret, or else secrets.databasePassword" .databasePassword | b64enc | quote }}
{{- else if or .adminKey .databasePassword }}
{{- fail "set either secrets.existingSecret or the secrets themselves, not both" }}
{{- end }}
{{- end }}

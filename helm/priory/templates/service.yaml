apiVersion: v1
kind: Service
metadata:
  name: {{ include "priory.name" . }}
  labels:
    {{- include "priory.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "priory.selector" . | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}

{{/* Short enough to take the suffix "-worker". */}}
{{- define "priory.name" -}}
{{- ternary .Release.Name (printf "%s-priory" .Release.Name) (contains "priory" .Release.Name) | trunc 56 | trimSuffix "-" -}}
{{- end }}

{{- define "priory.selector" -}}
app.kubernetes.io/name: priory
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "priory.labels" -}}
{{ include "priory.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* The variables that API and workers share. */}}
{{- define "priory.environment" -}}
{{- $secret := .Values.secrets.existingSecret | default (include "priory.name" .) -}}
- name: SPRING_DATASOURCE_URL
  value: {{ required "database.url is required: the pods share one PostgreSQL" .Values.database.url | quote }}
- name: SPRING_DATASOURCE_USERNAME
  value: {{ .Values.database.username | quote }}
- name: SPRING_DATASOURCE_PASSWORD
  valueFrom:
    secretKeyRef: {name: {{ $secret | quote }}, key: database-password}
- name: SPRING_DATASOURCE_HIKARI_MAXIMUMPOOLSIZE
  value: {{ .Values.database.poolSize | quote }}
- name: PRIORY_ADMIN_KEY
  valueFrom:
    secretKeyRef: {name: {{ $secret | quote }}, key: admin-key}
- name: PRIORY_LOG_FORMAT
  value: {{ .Values.logFormat | quote }}
- name: JDK_JAVA_OPTIONS
  value: {{ .Values.javaOptions | quote }}
{{- with .Values.oidc.issuer }}
- name: PRIORY_OIDC_ISSUER
  value: {{ quote . }}
- name: PRIORY_OIDC_AUDIENCE
  value: {{ required "oidc.audience is required with an issuer" $.Values.oidc.audience | quote }}
{{- end }}
{{- if .Values.ingress.enabled }}
{{- $given := list }}
{{- range .Values.extraEnv }}{{ $given = append $given .name }}{{ end }}
{{- range list "PRIORY_CDS_URL" "PRIORY_DASHBOARD_URL" }}
{{- if not (has . $given) }}
- name: {{ . }}
  value: {{ printf "https://%s" $.Values.ingress.host | quote }}
{{- end }}
{{- end }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end }}

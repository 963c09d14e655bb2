server:
  port: ${PRIORY_PORT:8080}
  address: ${PRIORY_BIND:127.0.0.1}

spring:
  application.name: priory
  main.banner-mode: "off"
  # No default user with a logged password, and no error pages: keys and problem documents take their places.
  autoconfigure.exclude:
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
    - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
  datasource.hikari:
    connection-timeout: 10000
    data-source-properties:
      reWriteBatchedInserts: true
      # The details of a database error quote the row, which may be a patient's.
      logServerErrorDetail: false
  jpa:
    open-in-view: false
    hibernate.ddl-auto: validate
  jackson:
    default-property-inclusion: non_null
    datatype.datetime.adjust-dates-to-context-time-zone: false
  # A body is a document or a file, whatever type the client declares.
  mvc.formcontent.filter.enabled: false
  servlet.multipart.enabled: false

management:
  endpoints.web.exposure.include: health, prometheus
  endpoint.health.probes.enabled: false

springdoc:
  api-docs:
    enabled: true
    version: openapi_3_0
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
  default-produces-media-type: application/json
  override-with-generic-response: false
  writer-with-order-by-keys: true

logging.level:
  root: warn
  dev.priory: info
  # A violated key is an expected answer; what is unexpected is logged where the request fails.
  org.hibernate.orm.jdbc.error: error
  org.springdoc.core.events: error
  # These quote request paths, which hold patients' ids.
  org.springframework.web.servlet.PageNotFound: error
  org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver: error

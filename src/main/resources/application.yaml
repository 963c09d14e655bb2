server:
  port: ${PRIORY_PORT:8080}
  address: ${PRIORY_BIND:127.0.0.1}
  # An OIDC token that lists many groups passes the usual 8 kB.
  max-http-request-header-size: 16KB
  tomcat.max-keep-alive-requests: 10000

spring:
  application.name: priory
  main.banner-mode: "off"
  # No default user with a logged password, and no error pages: keys and problem documents take their places.
  autoconfigure.exclude:
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
    - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration
  datasource.hikari:
    connection-timeout: 5000
    # A commit holds its connection while it waits for the disk, and those that wait together share one write.
    maximum-pool-size: 16
    minimum-idle: 4
    # Where our machine vanishes, the server frees our locks in half a minute. It would else hold them for two hours.
    connection-init-sql: >-
      set tcp_keepalives_idle = 15; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3; set tcp_user_timeout = 30000
    data-source-properties:
      socketFactory: dev.priory.platform.database.DatabaseSockets
      socketFactoryArg: priory
      reWriteBatchedInserts: true
      tcpKeepAlive: true
      # The details of a database error quote the row, which may be a patient's.
      logServerErrorDetail: false
  # The default lets an old release start on the schema of a newer one. No migration of ours is repeatable.
  flyway.ignore-migration-patterns: "repeatable:missing"
  jpa:
    open-in-view: false
    hibernate.ddl-auto: validate
  jackson:
    default-property-inclusion: non_null
    datatype.datetime.adjust-dates-to-context-time-zone: false
  # A body is a document or a file, whatever type the client declares.
  mvc.formcontent.filter.enabled: false
  mvc.publish-request-handled-events: false
  mvc.servlet.load-on-startup: 1
  servlet.multipart.enabled: false

management:
  endpoints.web.exposure.include: health, prometheus
  # Each route counts once for each version of the API. Routes past this limit would have no metrics.
  metrics.web.server.max-uri-tags: 500
  endpoint.health:
    probes.enabled: true
    # Liveness leaves the database out: a restart would not bring it back.
    group.readiness.include: readinessState, db

springdoc:
  api-docs:
    enabled: true
    version: openapi_3_0
    path: /v3/api-docs/v2
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
  paths-to-match: /api/v2/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  writer-with-order-by-keys: true

logging.structured.format.console: ${PRIORY_LOG_FORMAT:}
logging.pattern.correlation: "%X{requestId:-} "
logging.level:
  root: warn
  dev.priory: ${PRIORY_LOG_LEVEL:info}
  # A violated key is an expected answer; what is unexpected is logged where the request fails.
  org.hibernate.orm.jdbc.error: error
  org.springdoc.core.events: error
  # These quote request paths and resources, which hold patients' ids.
  ca.uhn.fhir: "off"
  org.thymeleaf: "off"
  org.springframework.web: error
  # Where a rollback fails, it quotes the exception that called for it.
  org.springframework.transaction: "off"
  # What is wrong with a file is said to its sender.
  org.sbml.jsbml: "off"

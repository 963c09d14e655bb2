<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <include resource="org/springframework/boot/logging/logback/console-appender.xml"/>
  <!-- Not finding Docker is no error: the tests then use the embedded PostgreSQL. -->
  <logger name="org.testcontainers" level="OFF"/>
  <!-- It warns of the components that a schema of the spec refers to. -->
  <logger name="com.networknt.schema.keyword.UnknownKeywordFactory" level="OFF"/>
  <root level="WARN"><appender-ref ref="CONSOLE"/></root>
</configuration>

ARG JAVA_VERSION=17

FROM maven:3.9-eclipse-temurin-${JAVA_VERSION} AS build
WORKDIR /build
COPY pom.xml pom.xml
COPY .mvn .mvn
COPY api-spec/v1 api-spec/v1
COPY db db
COPY examples examples
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn -B -ntp -Dquick -Dmaven.test.skip package
# The libraries get a layer of their own, which most releases share.
RUN java -Djarmode=tools -jar target/priory.jar extract --layers --destination layers

FROM eclipse-temurin:${JAVA_VERSION}-jre
# The first command fails the build on a Java without the Vector API. The embedded PostgreSQL needs a user with a name.
RUN java --add-modules=jdk.incubator.vector -version \
 && groupadd --gid 10001 priory \
 && useradd --uid 10001 --gid 10001 --home-dir /var/lib/priory --no-create-home --shell /usr/sbin/nologin priory \
 && install -d -o 10001 -g 10001 -m 700 /var/lib/priory
COPY --from=build /build/layers/dependencies/ /opt/priory/
COPY --from=build /build/layers/application/ /opt/priory/
COPY jvm.options /opt/priory/
USER 10001:10001
WORKDIR /var/lib/priory
ENV PRIORY_BIND=0.0.0.0
ENV PRIORY_PORT=8080
ENV JDK_JAVA_OPTIONS=-XX:MaxRAMPercentage=70
EXPOSE 8080
# Not every base image has curl.
HEALTHCHECK --interval=10s --timeout=8s --start-period=180s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$PRIORY_PORT && printf 'GET /actuator/health/readiness HTTP/1.0\\r\\n\\r\\n' >&3 && read -r _ status _ <&3 && [ $status = 200 ]"]
ENTRYPOINT ["java", "@/opt/priory/jvm.options", "-jar", "/opt/priory/priory.jar"]

# Build in the unpacked archive: docker build -t uncross .
FROM eclipse-temurin:17-jre
RUN useradd --system --uid 10001 uncross && install -d -o uncross -m 0700 /var/lib/uncross
COPY bin /opt/uncross/bin
COPY lib /opt/uncross/lib
USER uncross
VOLUME /var/lib/uncross
ENTRYPOINT ["/opt/uncross/bin/uncross"]
CMD ["serve", "--data", "/var/lib/uncross"]

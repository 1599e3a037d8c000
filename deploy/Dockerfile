# From the project's root: docker build --file deploy/Dockerfile --tag dayboard .

FROM node:22-bookworm-slim AS node

FROM rust:1.95-bookworm AS build
# The build takes esbuild, the icons and the studio's editor from npm.
COPY --from=node /usr/local/bin/node /usr/local/bin/node
COPY --from=node /usr/local/lib/node_modules /usr/local/lib/node_modules
RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm \
    && rustup target add wasm32-unknown-unknown
WORKDIR /source
COPY . .
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund \
    && DAYBOARD_REQUIRE_WASM=1 cargo build --profile dist --locked \
    && node scripts/lib/notices.js >THIRD-PARTY-NOTICES.txt

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/lib/dayboard --shell /usr/sbin/nologin dayboard \
    && install -d -o dayboard -g dayboard -m 700 /var/lib/dayboard
COPY --from=build /source/target/dist/dayboard /usr/local/bin/dayboard
COPY --from=build /source/THIRD-PARTY-NOTICES.txt /usr/share/doc/dayboard/
USER 10001:10001
WORKDIR /var/lib/dayboard
ENV DAYBOARD_LISTEN=0.0.0.0:8080 DAYBOARD_DATA_DIR=/var/lib/dayboard DAYBOARD_LOG_FORMAT=json
VOLUME /var/lib/dayboard
EXPOSE 8080
ENTRYPOINT ["dayboard"]
CMD ["serve"]

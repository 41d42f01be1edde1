logger:
  enable: false
  level: error
  format: compact
server:
  port: 3000
  host: http://localhost
  middlewares:
    logger:
      enable: false
workers:
  mode: BackgroundAsync

# Build from the repository's root, naming the registry that has Microsoft's .NET images (or your mirror of it):
#   docker build --file infra/Dockerfile --build-arg DOTNET_REGISTRY=… .
ARG DOTNET_REGISTRY

FROM ${DOTNET_REGISTRY}/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install -y --no-install-recommends libjs-leaflet
WORKDIR /source
COPY . .
RUN dotnet publish services/Host/Wayfare.Cli --configuration Release --output /app

FROM ${DOTNET_REGISTRY}/dotnet/aspnet:10.0
COPY --from=build /app /app
USER $APP_UID
EXPOSE 8080
ENTRYPOINT ["dotnet", "/app/wayfare.dll"]
CMD ["serve", "gateway", "--listen", "0.0.0.0", "--port", "8080"]

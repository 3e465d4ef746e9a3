using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Wayfare.Tours.Migrations
{
    /// <inheritdoc />
    public partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "cities",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<long>(type: "bigint", nullable: false),
                    view = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_cities", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "city_parts",
                columns: table => new
                {
                    city_id = table.Column<string>(type: "text", nullable: false),
                    part = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<long>(type: "bigint", nullable: false),
                    content = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_city_parts", x => new { x.city_id, x.part });
                });

            migrationBuilder.CreateTable(
                name: "tour_versions",
                columns: table => new
                {
                    tour_id = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<long>(type: "bigint", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    score = table.Column<double>(type: "double precision", nullable: false),
                    at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    view = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_tour_versions", x => new { x.tour_id, x.version });
                });

            migrationBuilder.CreateTable(
                name: "tours",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false),
                    owner = table.Column<string>(type: "text", nullable: false),
                    reference = table.Column<string>(type: "text", nullable: true),
                    city_id = table.Column<string>(type: "text", nullable: false),
                    booking_id = table.Column<string>(type: "text", nullable: true),
                    may_follow_any_booking = table.Column<bool>(type: "boolean", nullable: false),
                    minutes_after_ride = table.Column<int>(type: "integer", nullable: false),
                    correlation_id = table.Column<string>(type: "text", nullable: true),
                    status = table.Column<string>(type: "text", nullable: false),
                    revision = table.Column<long>(type: "bigint", nullable: false),
                    planned_revision = table.Column<long>(type: "bigint", nullable: false),
                    planned_city_version = table.Column<long>(type: "bigint", nullable: false),
                    request = table.Column<byte[]>(type: "bytea", nullable: false),
                    view = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_tours", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_tours_booking_id",
                table: "tours",
                column: "booking_id",
                filter: "booking_id IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_tours_owner_id",
                table: "tours",
                columns: new[] { "owner", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_tours_reference",
                table: "tours",
                column: "reference",
                filter: "reference IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_tours_status",
                table: "tours",
                column: "status",
                filter: "status = 'Planning'");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "cities");

            migrationBuilder.DropTable(
                name: "city_parts");

            migrationBuilder.DropTable(
                name: "tour_versions");

            migrationBuilder.DropTable(
                name: "tours");
        }
    }
}

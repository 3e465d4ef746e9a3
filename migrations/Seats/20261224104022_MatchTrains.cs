using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Wayfare.Seats.Migrations
{
    /// <inheritdoc />
    public partial class MatchTrains : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<byte[]>(
                name: "names",
                table: "timetables",
                type: "bytea",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "retired",
                table: "timetables",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "realtime_source",
                table: "runs",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "sold",
                table: "runs",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.Sql("UPDATE runs SET sold = true WHERE id IN (SELECT unnest(run_ids) FROM bookings)");

            migrationBuilder.CreateTable(
                name: "realtime_feeds",
                columns: table => new
                {
                    timetable = table.Column<string>(type: "text", nullable: false),
                    settings = table.Column<byte[]>(type: "bytea", nullable: false),
                    status = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_realtime_feeds", x => x.timetable);
                });

            migrationBuilder.CreateTable(
                name: "realtime_sources",
                columns: table => new
                {
                    timetable = table.Column<string>(type: "text", nullable: false),
                    source = table.Column<string>(type: "text", nullable: false),
                    newest_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_realtime_sources", x => new { x.timetable, x.source });
                });

            migrationBuilder.CreateIndex(
                name: "ix_runs_timetable_realtime_source_ends_at",
                table: "runs",
                columns: new[] { "timetable", "realtime_source", "ends_at" },
                filter: "realtime_source IS NOT NULL");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "realtime_feeds");

            migrationBuilder.DropTable(
                name: "realtime_sources");

            migrationBuilder.DropIndex(
                name: "ix_runs_timetable_realtime_source_ends_at",
                table: "runs");

            migrationBuilder.DropColumn(
                name: "names",
                table: "timetables");

            migrationBuilder.DropColumn(
                name: "retired",
                table: "timetables");

            migrationBuilder.DropColumn(
                name: "realtime_source",
                table: "runs");

            migrationBuilder.DropColumn(
                name: "sold",
                table: "runs");
        }
    }
}

using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace Wayfare.Dispatch.Migrations
{
    /// <inheritdoc />
    public partial class AddShiftRecords : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<byte[]>(
                name: "turns",
                table: "streets",
                type: "bytea",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "booked_vehicle",
                table: "orders",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "history",
                table: "orders",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "speeds",
                table: "fleets",
                type: "text",
                nullable: true);

            migrationBuilder.CreateTable(
                name: "uptimes",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    since = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    until = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false),
                    checked_at = table.Column<DateTimeOffset>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_uptimes", x => x.id);
                });

            migrationBuilder.Sql(
                "UPDATE orders SET booked_vehicle = state::json ->> 'plannedVehicle' WHERE status = 'Scheduled'");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "uptimes");

            migrationBuilder.DropColumn(
                name: "turns",
                table: "streets");

            migrationBuilder.DropColumn(
                name: "booked_vehicle",
                table: "orders");

            migrationBuilder.DropColumn(
                name: "history",
                table: "orders");

            migrationBuilder.DropColumn(
                name: "speeds",
                table: "fleets");
        }
    }
}

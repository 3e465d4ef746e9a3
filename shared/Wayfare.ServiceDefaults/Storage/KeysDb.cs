using Microsoft.EntityFrameworkCore;

// The released migrations look for this class in this namespace.
namespace Wayfare.Hosting;

public sealed class KeysDb(DbContextOptions<KeysDb> options) : ServiceDb(options)
{
    internal DbSet<KeyRow> Keys => Set<KeyRow>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<KeyRow>().ToTable("keys").HasIndex(key => key.Hash).IsUnique();
}

internal sealed class KeyRow
{
    public required string Id { get; init; }

    /// <summary>SHA-256 of the secret, in hexadecimal. The secret itself is never stored.</summary>
    public required string Hash { get; set; }

    public required Role Role { get; init; }

    public required string Name { get; init; }

    public string? Fleet { get; init; }

    public string? Vehicle { get; init; }

    public int? RequestsPerSecond { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? RevokedAt { get; set; }
}

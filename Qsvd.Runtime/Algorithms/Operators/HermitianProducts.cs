using Qsvd.Entries;
using Qsvd.Numerics;

namespace Qsvd.Algorithms;

/// <summary>Products with entrywise functions of a Hermitian matrix. An extended matrix is served by one pass over its block.</summary>
internal sealed class HermitianProducts(Hamiltonian hamiltonian, RunContext context)
{
    private readonly IRowBlocks rows = hamiltonian.Block.Open(context);

    public Hamiltonian Hamiltonian => hamiltonian;

    public bool IsStreamed => rows.IsStreamed;

    /// <summary>The ancilla's amplitudes, as one row.</summary>
    public ComplexBlock Amplitudes => field ??= hamiltonian.Ancilla.Amplitudes(hamiltonian.Dimension);

    public double FrobeniusNorm() => hamiltonian.BlockWeight * hamiltonian.Block.FrobeniusNorm(() => rows);

    /// <summary>A·x for each row x, in the matrix's own units.</summary>
    public ComplexBlock Multiply(ComplexBlock vectors) => Multiply([(new LinearMap(hamiltonian.Entries.Format.Scale), vectors)])[0];

    /// <summary>map(A)·x for each row x of each request, in one pass.</summary>
    public ComplexBlock[] Multiply(IReadOnlyList<(IEntryMap Map, ComplexBlock Vectors)> requests)
    {
        var vectors = requests.Sum(request => request.Vectors.Rows);
        context.RequireMemory(16.0 * hamiltonian.Dimension * vectors * (3 + context.Threads), $"A block of {vectors} vectors");
        ComplexBlock[] images = [.. requests.Select(request => new ComplexBlock(request.Vectors.Rows, request.Vectors.Columns))];
        rows.Multiply([.. requests.Zip(images, (request, image) => Product(request.Map, request.Vectors, image))]);
        return images;
    }

    /// <summary>a∘map(A)·(a*∘x) for the ancilla's amplitudes a: the part of a swap that leaves the ancilla as it was.</summary>
    public ComplexBlock[] ThroughAncilla(IReadOnlyList<(IEntryMap Map, ComplexBlock Vectors)> requests) => ThroughAncilla(requests, []);

    /// <summary>The same, followed by the results of <paramref name="plain"/> products from the same pass.</summary>
    public ComplexBlock[] ThroughAncilla(
        IReadOnlyList<(IEntryMap Map, ComplexBlock Vectors)> requests, IReadOnlyList<(IEntryMap Map, ComplexBlock Vectors)> plain)
    {
        var images = Multiply(
            [.. requests.Select(request => (request.Map, request.Vectors.WithColumnsScaled(Amplitudes, conjugate: true))), .. plain]);
        return [.. images.Select((image, i) => i < requests.Count ? image.WithColumnsScaled(Amplitudes) : image)];
    }

    private BlockProduct Product(IEntryMap map, ComplexView vectors, ComplexView images)
    {
        if (hamiltonian.Entries is not ExtendedEntries)
        {
            return new(map, (vectors, images));
        }

        int upper = (int)hamiltonian.Block.Rows, lower = (int)hamiltonian.Block.Columns;
        return new(
            map, (vectors.ColumnRange(upper, lower), images.ColumnRange(0, upper)),
            (vectors.ColumnRange(0, upper), images.ColumnRange(upper, lower)));
    }
}

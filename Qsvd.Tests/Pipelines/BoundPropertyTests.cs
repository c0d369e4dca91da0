namespace Qsvd.Tests.Pipelines;

/// <summary>Random small matrices of any shape, rank and scale, with ties: every reported bound must hold.</summary>
public class BoundPropertyTests
{
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("QSVD_PROPERTY_ROUNDS"),
        out var rounds) ? rounds : 16;

    [Theory]
    [MemberData(nameof(SvdTests.Methods), MemberType = typeof(SvdTests))]
    public void SvdProcrustesAndPseudoinverse(EvolutionMethod method) => ForEachSeed((random, isComplex, scale) =>
    {
        int rows = random.Next(1, 10), columns = random.Next(1, 10);
        var matrix = Classical.WithSingularValues(random, rows, columns, isComplex, Values(random, Math.Min(rows, columns))) * scale;
        var a = StoredMatrix.From(matrix, new() { Superposition = (Superposition)random.Next(2), PrecisionBits = 30 });
        var options = new SpectralOptions { Method = method, Seed = random.Next(), Tolerance = Math.Pow(10, -1 - 4 * random.NextDouble()) };
        Near.IsSvdOf(matrix, a.Svd(options), options.Tolerance);

        ComplexVector psi = Classical.RandomKet(random, columns), b = Classical.RandomKet(random, rows);
        Near.Equal(
            (Classical.OfSingularValues(matrix, 0.01 * scale, _ => 1) * psi).Normalize(2),
            a.Procrustes(a.Domain.Ket(psi), options).State.Amplitudes, options.Tolerance / 2);
        Near.Equal(
            (Classical.OfSingularValues(matrix, 0.01 * scale, value => scale / value).ConjugateTranspose() * b).Normalize(2),
            a.Pseudoinverse(a.Codomain.Ket(b), options).State.Amplitudes, options.Tolerance / 2);
    });

    [Theory]
    [MemberData(nameof(SvdTests.Methods), MemberType = typeof(SvdTests))]
    public void EigenAndExponentiate(EvolutionMethod method) => ForEachSeed((random, isComplex, scale) =>
    {
        var size = random.Next(1, 10);
        var values = Values(random, size).Select(value => value * (2 * random.Next(2) - 1) * scale).ToArray();
        var frame = Classical.RandomMatrix(random, size, values.Length, isComplex).QR().Q;
        var matrix = frame * Classical.Diagonal(values) * frame.ConjugateTranspose();
        matrix = (matrix + matrix.ConjugateTranspose()) / 2;
        Near.IsEigensystemOf(matrix, StoredMatrix.Hermitian(matrix).Eigen(new() { Method = method, Seed = random.Next() }));

        // Coarse entries and few steps make the errors as large as they get.
        var a = StoredMatrix.Hermitian(matrix, new() { PrecisionBits = random.Next(4, 24) });
        var (ket, time) = (Classical.RandomKet(random, size), (4 * random.NextDouble() - 2) / scale);
        var options =
            new EvolutionOptions { Method = method, Steps = method == EvolutionMethod.Qubitization ? null : 1 << random.Next(2, 14) };
        var (heralded, exact) = (a.Exponentiate(a.Domain.Ket(ket), time, options), Classical.Evolution(matrix, time) * ket);
        Near.AtMost(heralded.ErrorBound, Classical.TraceDistance(exact, heralded.State.Amplitudes));
        if (method == EvolutionMethod.ModifiedSwap)
        {
            var discarded = a.Exponentiate(a.Domain.Ket(ket).ToDensity(), time, options);
            Near.AtMost(discarded.ErrorBound, Classical.TraceDistance(Classical.Projector(exact), discarded.State.Matrix));
        }
    });

    [Theory]
    [MemberData(nameof(SvdTests.Methods), MemberType = typeof(SvdTests))]
    public void AnySettingsGiveATrueBoundOrAClearError(EvolutionMethod method) => ForEachSeed((random, isComplex, _) =>
    {
        // Small whole numbers bring exact ties, zero rows and exact aliasing.
        var matrix = Classical.Matrix(
            random.Next(1, 6), random.Next(1, 6), (_, _) => new(random.Next(-1, 3), isComplex ? random.Next(2) : 0));
        var (a, isWalk) = (StoredMatrix.From(matrix), method == EvolutionMethod.Qubitization);
        var options = new SpectralOptions
        {
            Method = method,
            Bits = random.Next(1, 10),
            Window = (Window)random.Next(3),
            UnitTime = isWalk || random.Next(2) == 0 ? null : Math.PI * random.Next(1, 9) / 8,
            StepsPerUnit = isWalk || random.Next(2) == 0 ? null : 1 << random.Next(12),
            Cutoff = Math.Pow(10, -0.1 - 3 * random.NextDouble()),
        };
        Action[] runs =
        [
            () =>
            {
                var (svd, exact) = (a.Svd(options), Classical.SingularValues(matrix));
                Near.Equal(exact[..svd.Values.Count], svd.Values, svd.ErrorBound);
                Assert.All(exact[svd.Values.Count..],
                    value => Near.AtMost(Math.Max(options.Cutoff * matrix.FrobeniusNorm(), svd.ErrorBound), value));
            },
            () => Assert.Equal(1, a.Pseudoinverse(a.Codomain.Basis(0), options).State.Amplitudes.L2Norm(), 1e-12),
            () => Assert.Equal(1, a.Extended.EstimatePhases(a.Extended.Domain.Uniform(), options).Probabilities.Sum(), 1e-12),
        ];
        foreach (var error in runs.Select(Record.Exception).OfType<Exception>())
        {
            Assert.Matches("^state is orthogonal|Take more steps", error.Message + error.StackTrace);
        }
    });

    // The first is 1. The others tie, nearly tie, lie anywhere well above the cutoff, or lie well under it.
    private static double[] Values(Random random, int most)
    {
        var values = new List<double> { 1 };
        for (var count = random.Next(most); count > 0; count--)
        {
            values.Add(random.Next(5) switch
            {
                0 => values[^1],
                1 => values[^1] * (1 - Math.Pow(10, -2 - 5 * random.NextDouble())),
                2 => 0.004 * random.NextDouble(),
                _ => 0.07 + 0.93 * random.NextDouble(),
            });
        }

        return [.. values];
    }

    private static void ForEachSeed(Action<Random, bool, double> check) => Assert.All(Enumerable.Range(0, Rounds), seed =>
    {
        var random = new Random(seed);
        check(random, seed % 2 == 1, Math.Pow(10, 24 * random.NextDouble() - 12));
    });
}

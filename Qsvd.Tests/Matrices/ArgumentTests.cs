namespace Qsvd.Tests.Matrices;

public class ArgumentTests
{
    private static readonly StoredHermitianMatrix A = StoredMatrix.Hermitian(ReferenceValues.Real3.Matrix);
    private static readonly Ket<StoredHermitianMatrix.Space> Ket = A.Domain.Uniform();

    private static readonly Dictionary<string, (string Argument, string Says, Func<object> Call)> Cases = new()
    {
        ["zero ket"] = ("amplitudes", "must be nonzero", () => A.Domain.Ket(0, 0, 0)),
        ["short ket"] = ("amplitudes", "has 2 values, but it must have 3", () => A.Domain.Ket(1, 0)),
        ["endless ket"] = ("amplitudes", "more than 3", () => A.Domain.Ket(Enumerable.InfiniteSequence(1.0, 1))),
        ["NaN in a ket"] = ("amplitudes", "amplitudes[1] is NaN", () => A.Domain.Ket(1, double.NaN, 0)),
        ["basis index"] = ("index", "from 0 to 2", () => A.Domain.Basis(3)),
        ["entry index"] = ("column", "from 0 to 2", () => A[0, -1]),
        ["ket of another size"] =
            ("state", "it must have 3", () => A.Exponentiate(StoredMatrix.Hermitian(new double[2, 2]).Domain.Uniform(), 1)),
        ["null ket"] = ("state", "null", () => A.Procrustes(null!)),
        ["NaN time"] = ("time", "finite", () => A.Exponentiate(Ket, double.NaN)),
        ["zero tolerance"] = ("Tolerance", "from 1e-10 to 1", () => A.Svd(new() { Tolerance = 0 })),
        ["NaN tolerance"] = ("Tolerance", "is NaN", () => A.Svd(new() { Tolerance = double.NaN })),
        ["cutoff"] = ("Cutoff", "under 1", () => A.Svd(new() { Cutoff = 1 })),
        ["steps"] = ("Steps", "from 1", () => A.Exponentiate(Ket, 1, new() { Steps = 0 })),
        ["bits"] = ("Bits", "from 1 to 62", () => A.EstimatePhases(Ket, new() { Bits = 0 })),
        ["unit time"] = ("UnitTime", "positive", () => A.EstimatePhases(Ket, new() { UnitTime = -1 })),
        ["memory"] = ("MemoryLimit", "positive", () => A.Svd(new() { MemoryLimit = 0 })),
        ["method"] = ("Method", "Suzuki2", () => A.Svd(new() { Method = (EvolutionMethod)9 })),
        ["walk with a time"] = ("UnitTime", "no meaning", () => A.Svd(new() { Method = EvolutionMethod.Qubitization, UnitTime = 1 })),
        ["walk with steps"] =
            ("Steps", "no meaning", () => A.Exponentiate(Ket, 1, new() { Method = EvolutionMethod.Qubitization, Steps = 4 })),
        ["Suzuki channel"] =
            ("options", "Pass a ket", () => A.Exponentiate(Ket.ToDensity(), 1, new() { Method = EvolutionMethod.Suzuki2 })),
        ["comparison by hand"] = ("options", "must be unset", () => A.CompareMethods(new() { Bits = 4 })),
        ["shots"] = ("shots", "0 or more", () => A.EstimatePhases(Ket, new() { Bits = 2 }).Sample(-1, 0)),
        ["NaN entry"] = ("matrix", "matrix[0, 1] is NaN", () => StoredMatrix.From(new[,] { { 1, double.NaN } })),
        ["empty matrix"] = ("matrix", "a row and a column", () => StoredMatrix.From(new double[0, 3])),
        ["ragged matrix"] = ("matrix", "Row 1", () => StoredMatrix.From(new double[][] { [1, 2], [3] })),
        ["vast entries"] = ("matrix", "Change its units", () => StoredMatrix.From(new[,] { { 1e300 } })),
        ["not Hermitian"] = ("matrix", "[0, 1] is 2 and [1, 0] is 3", () => StoredMatrix.Hermitian(new double[,] { { 1, 2 }, { 3, 4 } })),
        ["precision"] = ("PrecisionBits", "from 4 to 40", () => StoredMatrix.From(new double[1, 1], new() { PrecisionBits = 41 })),
        ["point counts"] = ("c", "as many", () => StoredMatrix.ForProcrustes(new double[2, 5], new double[2, 4])),
        ["negative density"] =
            ("matrix", "positive semidefinite", () => A.Domain.Density(new double[,] { { 1, 2, 0 }, { 2, 1, 0 }, { 0, 0, 1 } })),
        ["zero density"] = ("matrix", "positive semidefinite", () => A.Domain.Density(new double[3, 3])),
        ["rank"] = ("rank", "from 1 to 4", () => RandomEnsemble.Hermitian(4, 5)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ABadArgumentIsNamedWithWhatItMustBe(string name)
    {
        var (argument, says, call) = Cases[name];
        var error = Assert.ThrowsAny<ArgumentException>(call);
        Assert.Equal(argument, error.ParamName);
        Assert.Contains(says, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e-320)]
    [InlineData(1e300)]
    public void AKetOfAnyScaleIsNormalised(double scale) =>
        Near.Equal(Classical.Vector(0.6, 0, -0.8), A.Domain.Ket(3 * scale, 0, -4 * scale).Amplitudes, 1e-15);
}

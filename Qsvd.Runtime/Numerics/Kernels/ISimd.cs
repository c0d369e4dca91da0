using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Qsvd.Numerics;

/// <summary>One vector width. A vector holds 64-bit lanes, read as doubles or as bits.</summary>
internal unsafe interface ISimd<TVector>
    where TVector : unmanaged
{
    static abstract int Lanes { get; }

    /// <summary>Whether there are 32 vector registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract TVector Broadcast(double value);

    static abstract TVector Load(void* source);

    static abstract void Store(TVector value, void* destination);

    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);

    static abstract double Sum(TVector value);

    static abstract TVector And(TVector left, TVector right);

    static abstract TVector Xor(TVector left, TVector right);

    static abstract TVector ShiftLeft(TVector value, int bits);

    static abstract TVector ShiftRight(TVector value, int bits);
}

internal readonly unsafe struct Simd512 : ISimd<Vector512<double>>
{
    public static int Lanes => Vector512<double>.Count;

    public static bool HasManyRegisters => true;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Load(void* source) => Vector512.Load((double*)source);

    public static void Store(Vector512<double> value, void* destination) => value.Store((double*)destination);

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    public static Vector512<double> And(Vector512<double> left, Vector512<double> right) => left & right;

    public static Vector512<double> Xor(Vector512<double> left, Vector512<double> right) => left ^ right;

    public static Vector512<double> ShiftLeft(Vector512<double> value, int bits) => value << bits;

    public static Vector512<double> ShiftRight(Vector512<double> value, int bits) => value >>> bits;
}

internal readonly unsafe struct Simd256 : ISimd<Vector256<double>>
{
    public static int Lanes => Vector256<double>.Count;

    public static bool HasManyRegisters => false;

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Load(void* source) => Vector256.Load((double*)source);

    public static void Store(Vector256<double> value, void* destination) => value.Store((double*)destination);

    public static Vector256<double> MultiplyAdd(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    public static Vector256<double> And(Vector256<double> left, Vector256<double> right) => left & right;

    public static Vector256<double> Xor(Vector256<double> left, Vector256<double> right) => left ^ right;

    public static Vector256<double> ShiftLeft(Vector256<double> value, int bits) => value << bits;

    public static Vector256<double> ShiftRight(Vector256<double> value, int bits) => value >>> bits;
}

internal readonly unsafe struct Simd128 : ISimd<Vector128<double>>
{
    public static int Lanes => Vector128<double>.Count;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> Load(void* source) => Vector128.Load((double*)source);

    public static void Store(Vector128<double> value, void* destination) => value.Store((double*)destination);

    public static Vector128<double> MultiplyAdd(Vector128<double> left, Vector128<double> right, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector128<double> value) => Vector128.Sum(value);

    public static Vector128<double> And(Vector128<double> left, Vector128<double> right) => left & right;

    public static Vector128<double> Xor(Vector128<double> left, Vector128<double> right) => left ^ right;

    public static Vector128<double> ShiftLeft(Vector128<double> value, int bits) => value << bits;

    public static Vector128<double> ShiftRight(Vector128<double> value, int bits) => value >>> bits;
}

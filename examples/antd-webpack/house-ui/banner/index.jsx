export default function Banner({ children }) {
  return <div className="house-banner">{children}</div>;
}
